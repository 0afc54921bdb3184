package dev.hunch.internal.buffer.chunk;

import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.HunchArrays;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;

/** What the models of Hunch's API call, in a copy, to reach what that API does not show. */
public final class ModelSupport {
  private ModelSupport() {}

  /** Only a body that has a loop or a block inside it loads this. */
  private static final class Facade {
    static final MethodHandle REPORT = find();

    private static MethodHandle find() {
      try {
        Class<?> hunch = Class.forName("dev.hunch.Hunch");
        MethodType type = MethodType.methodType(Report.class, long.class, boolean.class);
        return MethodHandles.privateLookupIn(hunch, MethodHandles.lookup())
            .findVirtual(hunch, "reportOfInnerLoop", type)
            .asType(type.insertParameterTypes(0, Object.class));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Hunch's own classes do not match", e);
      }
    }
  }

  public static MemorySegment segmentOf(Object array) {
    return HunchArrays.of(array).segment;
  }

  /** The analysis has shown that it can be no other iteration's. */
  public static void requireTx(Tx tx) {
    Objects.requireNonNull(tx);
  }

  /** A segment does not notice an index whose offset overflows. For an int this folds away. */
  public static void requireIndex(long index) {
    if (index > ArrayData.HUGE_INDEX || index < -ArrayData.HUGE_INDEX) {
      throw new IndexOutOfBoundsException();
    }
  }

  public static void requireRange(long from, long to) {
    if (from > to) {
      throw new IllegalArgumentException();
    }
  }

  public static long malloc(TxHeap heap, Tx tx, long bytes) {
    return heap.malloc(tx, bytes);
  }

  public static Tx tx() {
    return Objects.requireNonNull(CurrentAttempt.attempt());
  }

  public static void countInOrder(Tx tx) {
    Objects.requireNonNull(((Attempt) tx).copy).inOrders++;
  }

  public static boolean isStopped(Tx tx) {
    return ((Attempt) tx).stopped;
  }

  /** An inner loop has a stop of its own. Returns the one that this replaces. */
  public static boolean swapStopped(Tx tx, boolean stopped) {
    boolean before = isStopped(tx);
    ((Attempt) tx).stopped = stopped;
    return before;
  }

  /** The report of an inner loop. It throws if the {@code Hunch} is closed. */
  public static Report report(Object hunch, long iterations, boolean stopped) throws Throwable {
    return (Report) Facade.REPORT.invokeExact(hunch, iterations, stopped);
  }
}

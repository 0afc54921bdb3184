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

/**
 * Gives the models of Hunch's API access to the engine. A <i>model</i> is the plain code that
 * replaces a call of that API in a copy.
 */
public final class ModelSupport {
  private ModelSupport() {}

  /** Loaded only for a body that contains a Hunch loop or an atomic block. */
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

  /** Checks only for null: the analysis has shown that the {@code Tx} is this iteration's own. */
  public static void requireTx(Tx tx) {
    Objects.requireNonNull(tx);
  }

  /**
   * Rejects an index whose byte offset would overflow, which a segment cannot detect. For an {@code
   * int} index the JIT removes the check.
   */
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

  /**
   * Sets the stop flag and returns its old value, so that an inner loop can stop without stopping
   * the outer one.
   */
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

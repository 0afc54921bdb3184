package dev.hunch.internal.buffer.chunk;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Contains the checks that a copy makes before an access or an allocation. A failed check throws,
 * so the caller runs that iteration in the unchanged body.
 */
public final class Guards {
  /**
   * The largest allocation ahead of order. A stale size could otherwise make a chunk allocate
   * gigabytes.
   */
  private static final double MOST_ELEMENTS = 1 << 22;

  /** A failed check. Its message completes the sentence "an iteration …" in a report. */
  static final class Failure extends RuntimeException {
    private Failure(String cause) {
      super(cause, null, false, false);
    }
  }

  private Guards() {}

  static RuntimeException failed(String cause) {
    return new Failure(cause);
  }

  public static void requireSmall(double elements) {
    if (Math.abs(elements) > MOST_ELEMENTS) {
      throw failed("allocates too much memory to run ahead");
    }
  }

  /**
   * How many trips a counted loop has left; an impossibly large number if its counter may wrap
   * around.
   */
  public static long trips(int counter, int bound, int step, boolean isInclusive) {
    long end = (long) bound + (isInclusive ? Integer.signum(step) : 0);
    long last = end + step - Integer.signum(step);
    long distance = Math.max(0, step > 0 ? end - counter : counter - end);
    return last == (int) last ? (distance + Math.abs(step) - 1) / Math.abs(step) : 1L << 40;
  }

  public static void requireStorable(Object[] array, @Nullable Object element) {
    if (element != null && !array.getClass().getComponentType().isInstance(element)) {
      throw new ArrayStoreException();
    }
  }

  public static void requireWritable(MemorySegment segment) {
    if (segment.isReadOnly()) {
      throw new IllegalArgumentException();
    }
  }

  public static void requireNativeOrder(ValueLayout layout) {
    if (layout.order() != ByteOrder.nativeOrder()) {
      throw failed("writes, or reads what it writes, in a foreign byte order");
    }
  }

  public static void requireOneWord(long where, int width) {
    if (((int) where & (Long.BYTES - 1)) + width > Long.BYTES) {
      throw failed("reads and writes a cell that is not aligned");
    }
  }
}

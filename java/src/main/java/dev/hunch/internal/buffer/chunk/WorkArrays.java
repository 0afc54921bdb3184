package dev.hunch.internal.buffer.chunk;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds a chunk's private versions of the arrays of primitives that every iteration reuses. Each
 * element has a mark. An element that is read before it is written is fetched from memory at that
 * point, and logged as a read.
 */
public final class WorkArrays {
  public static final int UNKNOWN = 0;
  public static final int KNOWN = 1;
  public static final int WRITTEN = 2;

  private static final byte[] NONE = {};
  private static final byte[] UNTOUCHED = new byte[256];

  // Indexed by the number of the fixed object. The arrays are reused by the next chunk.
  public @Nullable Object[] values = new Object[0];
  public byte[][] marks = new byte[0][];

  private int[] numbers = {};
  private boolean isFull;

  WorkArrays() {}

  /**
   * Starts a chunk. An array that does not fit in {@code spareBytes} is left out, and {@link
   * #isFull} then returns true.
   */
  void begin(int[] newNumbers, @Nullable Object[] fixed, long spareBytes) {
    numbers = newNumbers;
    long allowed = heldBytes() + spareBytes;
    if (numbers.length > 0 && values.length != fixed.length) {
      byte[][] blank = new byte[fixed.length][];
      Arrays.fill(blank, NONE);
      values = new Object[fixed.length];
      marks = blank;
    }
    isFull = false;
    for (int number : numbers) {
      Object shared = fixed[number];
      Object own = values[number];
      // If the object is no array, the body's own access throws.
      int length = shared != null && shared.getClass().isArray() ? Array.getLength(shared) : 0;
      if (shared != null
          && own != null
          && own.getClass() == shared.getClass()
          && marks[number].length == length) {
        Arrays.fill(marks[number], (byte) UNKNOWN);
      } else {
        values[number] = null;
        marks[number] = NONE;
        isFull |= heldBytes() + bytesFor(length) > allowed;
        if (shared != null && length > 0 && !isFull) {
          values[number] = Array.newInstance(shared.getClass().getComponentType(), length);
          marks[number] = new byte[length];
        }
      }
    }
  }

  /** Copies a range out of a work array, or into it. */
  void transfer(
      int site, Object array, int from, Object range, ChunkBuffer buffer, boolean writes) {
    int number = buffer.site(site).fixed();
    Object own = Objects.requireNonNull(values[number]);
    int count = Array.getLength(range);
    if (writes) {
      System.arraycopy(range, 0, own, from, count);
      Arrays.fill(marks[number], from, from + count, (byte) WRITTEN);
      return;
    }
    for (int at = from; at < from + count; at++) {
      if (marks[number][at] == UNKNOWN) {
        System.arraycopy(array, at, own, at, 1);
        buffer.note(site, at, AnyArray.load(own, at, buffer));
        marks[number][at] = KNOWN;
      }
    }
    System.arraycopy(own, from, range, 0, count);
  }

  void writeBack(@Nullable Object[] fixed) {
    for (int number : numbers) {
      byte[] all = marks[number];
      for (int from = 0, to = 0; from < all.length; from = to = skipUnknown(all, to + 1)) {
        while (to < all.length && all[to] == WRITTEN) {
          to++;
        }
        if (to > from) {
          System.arraycopy(
              Objects.requireNonNull(values[number]),
              from,
              Objects.requireNonNull(fixed[number]),
              from,
              to - from);
        }
      }
    }
  }

  /** Whether the chunk has written any element of the array with this number. */
  boolean isWritten(int number) {
    byte[] all = marks[number];
    for (int at = 0; at < all.length; at = skipUnknown(all, at + 1)) {
      if (all[at] == WRITTEN) {
        return true;
      }
    }
    return false;
  }

  /** Passes over untouched stretches with SIMD, since a chunk may use little of a long array. */
  private static int skipUnknown(byte[] all, int from) {
    int at = from;
    while (at % UNTOUCHED.length == 0
        && at <= all.length - UNTOUCHED.length
        && Arrays.equals(all, at, at + UNTOUCHED.length, UNTOUCHED, 0, UNTOUCHED.length)) {
      at += UNTOUCHED.length;
    }
    return at;
  }

  boolean isEmpty() {
    return numbers.length == 0;
  }

  /** Whether an array is missing, so that its first access will throw. */
  boolean isFull() {
    return isFull;
  }

  long heldBytes() {
    long sum = 0;
    for (byte[] each : marks) {
      sum += bytesFor(each.length);
    }
    return sum;
  }

  private static long bytesFor(int length) {
    return (Long.BYTES + 1L) * length;
  }
}

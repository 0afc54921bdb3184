package dev.hunch.internal.buffer.chunk;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * Converts between log values and the elements of an array whose type is known only at run time, as
 * in a bulk access.
 */
public final class AnyArray {
  private AnyArray() {}

  static long load(Object array, int index, ChunkBuffer buffer) {
    return switch (array) {
      case double[] cells -> Double.doubleToRawLongBits(cells[index]);
      case int[] cells -> cells[index];
      case float[] cells -> Float.floatToRawIntBits(cells[index]);
      case boolean[] cells -> cells[index] ? 1 : 0;
      case Object[] cells -> buffer.references.add(cells[index]);
      default -> Array.getLong(array, index);
    };
  }

  public static void store(Object array, long index, long bits, ChunkBuffer buffer) {
    int at = (int) index;
    switch (array) {
      case double[] cells -> cells[at] = Double.longBitsToDouble(bits);
      case int[] cells -> cells[at] = (int) bits;
      case float[] cells -> cells[at] = Float.intBitsToFloat((int) bits);
      case long[] cells -> cells[at] = bits;
      case byte[] cells -> cells[at] = (byte) bits;
      case short[] cells -> cells[at] = (short) bits;
      case char[] cells -> cells[at] = (char) bits;
      case boolean[] cells -> cells[at] = bits != 0;
      default -> ((@Nullable Object[]) array)[at] = buffer.references.get(bits);
    }
  }

  /** Whether an element is still what a read found. */
  @SuppressWarnings("ReferenceEquality") // The reference is the value.
  public static boolean holds(Object array, long index, long bits, ChunkBuffer buffer) {
    return array instanceof Object[] cells
        ? cells[(int) index] == buffer.references.get(bits)
        : load(array, (int) index, buffer) == bits;
  }

  /** A segment over an array of numbers. A segment is returned unchanged. */
  static MemorySegment bytesOf(Object memory) {
    return switch (memory) {
      case double[] cells -> MemorySegment.ofArray(cells);
      case float[] cells -> MemorySegment.ofArray(cells);
      case long[] cells -> MemorySegment.ofArray(cells);
      case int[] cells -> MemorySegment.ofArray(cells);
      case short[] cells -> MemorySegment.ofArray(cells);
      case char[] cells -> MemorySegment.ofArray(cells);
      case byte[] cells -> MemorySegment.ofArray(cells);
      default -> (MemorySegment) memory;
    };
  }
}

package dev.hunch.internal.atomic;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Loads and stores the cells of a block's logs, and locates a cell in its word. */
public final class BlockCells {
  private BlockCells() {}

  /** As {@link ArrayData#load}, but the commonest loads avoid its virtual call. */
  public static long load(ArrayData data, long offset, int width) {
    MemorySegment memory = data.segment;
    if (memory.getClass() == ArrayData.NATIVE_CLASS) {
      if (width == Long.BYTES) {
        return memory.get(JAVA_LONG_UNALIGNED, offset);
      }
      if (width == Integer.BYTES) {
        return memory.get(JAVA_INT_UNALIGNED, offset);
      }
    }
    return data.load(offset, width);
  }

  /** Whether a cell holds the low bytes of {@code bits}. */
  public static boolean holds(ArrayData data, long offset, int width, long bits) {
    long current = load(data, offset, width);
    return current == bits || ((current ^ bits) & Op.maskOf(width)) == 0;
  }

  /** As {@link ArrayData#apply}, but the commonest stores avoid its virtual call. */
  static void store(ArrayData data, int op, long offset, long operand) {
    MemorySegment memory = data.segment;
    if (memory.getClass() == ArrayData.NATIVE_CLASS) {
      if (Op.isStore(op, Long.BYTES)) {
        memory.set(JAVA_LONG_UNALIGNED, offset, operand);
        return;
      }
      if (Op.isStore(op, Integer.BYTES)) {
        memory.set(JAVA_INT_UNALIGNED, offset, (int) operand);
        return;
      }
    }
    data.apply(op, offset, operand);
  }

  /** Zero if a cell is aligned both as its layout demands and to its size, so within one word. */
  public static long misalignment(ArrayData data, ValueLayout layout, long offset) {
    return (data.address + offset) & ((layout.byteAlignment() - 1) | (layout.byteSize() - 1));
  }

  static boolean straddles(ArrayData data, long offset, int width) {
    return ((data.address + offset) & 7) + width > Long.BYTES;
  }

  /** Where a cell starts in its word, in bits. */
  static int shiftAt(ArrayData data, long offset) {
    return (int) ((data.address + offset) & 7) * Byte.SIZE;
  }

  static long maskAt(ArrayData data, long offset, int width) {
    return Op.maskOf(width) << shiftAt(data, offset);
  }
}

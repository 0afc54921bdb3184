package dev.hunch.internal.buffer.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.internal.memory.Op;
import java.lang.foreign.MemorySegment;

/** Implements {@link PageOps} a word at a time. */
final class ScalarPageOps implements PageOps {
  @Override
  public boolean matches(
      MemorySegment memory, long offset, long[] buffer, int data, int marks, int bytes) {
    long difference = 0;
    int words = bytes / Long.BYTES;
    for (int word = 0; word < words; word++) {
      long current = memory.get(JAVA_LONG_UNALIGNED, offset + (long) word * Long.BYTES);
      difference |= (current ^ buffer[data + word]) & buffer[marks + word];
    }
    for (int at = words * Long.BYTES; at < bytes; at++) {
      long current = Byte.toUnsignedLong(memory.get(JAVA_BYTE, offset + at));
      int shift = at % Long.BYTES * Byte.SIZE;
      difference |=
          (current ^ (buffer[data + words] >>> shift)) & (buffer[marks + words] >>> shift) & 0xFF;
    }
    return difference == 0;
  }

  @Override
  public void writeBack(
      MemorySegment memory, long offset, long[] buffer, int data, int marks, int bytes) {
    int words = bytes / Long.BYTES;
    for (int word = 0; word < words; word++) {
      long at = offset + (long) word * Long.BYTES;
      long mask = buffer[marks + word];
      if (mask == -1) {
        memory.set(JAVA_LONG_UNALIGNED, at, buffer[data + word]);
      } else if (mask != 0) {
        writeBackPart(memory, at, buffer[data + word], mask);
      }
    }
    if (bytes % Long.BYTES != 0) {
      long mask = buffer[marks + words] & Op.maskOf(bytes % Long.BYTES);
      writeBackPart(memory, offset + (long) words * Long.BYTES, buffer[data + words], mask);
    }
  }

  private static void writeBackPart(MemorySegment memory, long offset, long bits, long mask) {
    while (mask != 0) {
      int shift = Long.numberOfTrailingZeros(mask);
      int width = Op.widthOfMarks(mask >>> shift);
      if (width == Integer.BYTES) {
        memory.set(JAVA_INT_UNALIGNED, offset + shift / Byte.SIZE, (int) (bits >>> shift));
      } else {
        memory.set(JAVA_BYTE, offset + shift / Byte.SIZE, (byte) (bits >>> shift));
      }
      mask &= ~(Op.maskOf(width) << shift);
    }
  }
}

package dev.hunch.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;

/** {@link PageOps} a word at a time. */
final class ScalarPageOps implements PageOps {
  @Override
  public boolean matches(
      MemorySegment memory, long offset, MemorySegment buffer, long data, long marks, int bytes) {
    long difference = 0;
    int at = 0;
    for (; at <= bytes - Long.BYTES; at += Long.BYTES) {
      long mask = buffer.get(JAVA_LONG_UNALIGNED, marks + at);
      if (mask != 0) {
        long current = memory.get(JAVA_LONG_UNALIGNED, offset + at);
        difference |= (current ^ buffer.get(JAVA_LONG_UNALIGNED, data + at)) & mask;
      }
    }
    for (; at < bytes; at++) {
      int changed = memory.get(JAVA_BYTE, offset + at) ^ buffer.get(JAVA_BYTE, data + at);
      difference |= changed & buffer.get(JAVA_BYTE, marks + at);
    }
    return difference == 0;
  }

  @Override
  public void writeBack(
      MemorySegment memory, long offset, MemorySegment buffer, long data, long marks, int bytes) {
    int at = 0;
    for (; at <= bytes - Long.BYTES; at += Long.BYTES) {
      long mask = buffer.get(JAVA_LONG_UNALIGNED, marks + at);
      if (mask == -1) {
        memory.set(JAVA_LONG_UNALIGNED, offset + at, buffer.get(JAVA_LONG_UNALIGNED, data + at));
      } else if (mask != 0) {
        writeBackPart(memory, offset + at, buffer, data + at, marks + at, Long.BYTES);
      }
    }
    if (at < bytes) {
      writeBackPart(memory, offset + at, buffer, data + at, marks + at, bytes - at);
    }
  }

  private static void writeBackPart(
      MemorySegment memory, long offset, MemorySegment buffer, long data, long marks, int bytes) {
    for (int half = 0; half < bytes; half += Integer.BYTES) {
      int end = Math.min(half + Integer.BYTES, bytes);
      int mask = end - half == Integer.BYTES ? buffer.get(JAVA_INT_UNALIGNED, marks + half) : 1;
      if (mask == -1) {
        memory.set(JAVA_INT_UNALIGNED, offset + half, buffer.get(JAVA_INT_UNALIGNED, data + half));
      } else if (mask != 0) {
        for (int at = half; at < end; at++) {
          if (buffer.get(JAVA_BYTE, marks + at) != 0) {
            memory.set(JAVA_BYTE, offset + at, buffer.get(JAVA_BYTE, data + at));
          }
        }
      }
    }
  }
}

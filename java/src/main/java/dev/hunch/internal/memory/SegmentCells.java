package dev.hunch.internal.memory;

import static dev.hunch.internal.memory.Cells.opOf;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;

import dev.hunch.internal.jit.PerSegmentClass;
import java.lang.foreign.MemorySegment;

/** Implements {@link Cells}. {@link PerSegmentClass} copies this class for each kind of segment. */
final class SegmentCells implements Cells {
  @Override
  public long load(MemorySegment memory, long offset, int width) {
    return switch (width) {
      case 8 -> memory.get(JAVA_LONG_UNALIGNED, offset);
      case 4 -> memory.get(JAVA_INT_UNALIGNED, offset);
      case 2 -> memory.get(JAVA_SHORT_UNALIGNED, offset);
      default -> memory.get(JAVA_BYTE, offset);
    };
  }

  @Override
  public void apply(MemorySegment memory, int op, long offset, long operand) {
    int width = Op.width(op);
    long bits =
        Op.kind(op) == Op.SET ? operand : Op.apply(op, load(memory, offset, width), operand);
    switch (width) {
      case 8 -> memory.set(JAVA_LONG_UNALIGNED, offset, bits);
      case 4 -> memory.set(JAVA_INT_UNALIGNED, offset, (int) bits);
      case 2 -> memory.set(JAVA_SHORT_UNALIGNED, offset, (short) bits);
      default -> memory.set(JAVA_BYTE, offset, (byte) bits);
    }
  }

  @Override
  public void replay(MemorySegment memory, long[] log, int first, int end) {
    // Replay is the serial part of a loop, so runs of the commonest entries get call-free loops.
    int at = first;
    while (at < end) {
      int op = opOf(log[at]);
      at =
          switch (op) {
            case Op.ADD | Op.DOUBLE -> replayDoubleSums(memory, log, at, end);
            case Op.SET | Op.DOUBLE, Op.SET | Op.LONG -> replayWords(op, memory, log, at, end);
            default -> replayAlike(op, memory, log, at, end);
          };
    }
  }

  private static int replayDoubleSums(MemorySegment memory, long[] log, int at, int end) {
    for (; at < end && opOf(log[at]) == (Op.ADD | Op.DOUBLE); at += ENTRY_WORDS) {
      long offset = log[at] >>> OP_BITS;
      double addend = Double.longBitsToDouble(log[at + 1]);
      memory.set(JAVA_DOUBLE_UNALIGNED, offset, memory.get(JAVA_DOUBLE_UNALIGNED, offset) + addend);
    }
    return at;
  }

  private static int replayWords(int op, MemorySegment memory, long[] log, int at, int end) {
    for (; at < end && opOf(log[at]) == op; at += ENTRY_WORDS) {
      memory.set(JAVA_LONG_UNALIGNED, log[at] >>> OP_BITS, log[at + 1]);
    }
    return at;
  }

  private int replayAlike(int op, MemorySegment memory, long[] log, int at, int end) {
    for (; at < end && opOf(log[at]) == op; at += ENTRY_WORDS) {
      apply(memory, op, log[at] >>> OP_BITS, log[at + 1]);
    }
    return at;
  }

  @Override
  public boolean matches(MemorySegment memory, long[] copies, int first, int end) {
    // No early exit, so that the processor can overlap the cache misses.
    long difference = 0;
    for (int at = first * COPY_WORDS; at < end * COPY_WORDS; at += COPY_WORDS) {
      long offset = copies[at] * Long.BYTES;
      long marks = copies[at + 2];
      long current =
          marks == -1 ? memory.get(JAVA_LONG_UNALIGNED, offset) : loadMarked(memory, offset, marks);
      difference |= (current ^ copies[at + 1]) & marks;
    }
    return difference == 0;
  }

  /** Loads only the marked bytes, since the rest of the word may lie outside the segment. */
  private long loadMarked(MemorySegment memory, long offset, long marks) {
    long bits = 0;
    while (marks != 0) {
      int shift = Long.numberOfTrailingZeros(marks);
      int width = Op.widthOfMarks(marks >>> shift);
      bits |= (load(memory, offset + shift / Byte.SIZE, width) & Op.maskOf(width)) << shift;
      marks &= ~(Op.maskOf(width) << shift);
    }
    return bits;
  }

  @Override
  public void writeBack(MemorySegment memory, long[] copies, int first, int end) {
    for (int at = first * COPY_WORDS; at < end * COPY_WORDS; at += COPY_WORDS) {
      long offset = copies[at] * Long.BYTES;
      long marks = copies[at + 4];
      if (marks == -1) {
        memory.set(JAVA_LONG_UNALIGNED, offset, copies[at + 3]);
      } else if (marks != 0) {
        storeMarked(memory, offset, copies[at + 3], marks);
      }
    }
  }

  private void storeMarked(MemorySegment memory, long offset, long bits, long marks) {
    while (marks != 0) {
      int shift = Long.numberOfTrailingZeros(marks);
      int width = Op.widthOfMarks(marks >>> shift);
      int op = Op.SET | Integer.numberOfTrailingZeros(width);
      apply(memory, op, offset + shift / Byte.SIZE, bits >>> shift);
      marks &= ~(Op.maskOf(width) << shift);
    }
  }
}

package dev.hunch.internal.memory;

import dev.hunch.internal.jit.PerSegmentClass;
import java.lang.foreign.MemorySegment;

/** Reads and writes cells of any width in a user's segment, through the segment's own checks. */
public interface Cells {
  PerSegmentClass<Cells> BY_SEGMENT_CLASS = new PerSegmentClass<>(Cells.class, new SegmentCells());

  /** A log entry is a header, {@code offset << OP_BITS | op}, and then the operand. */
  int ENTRY_WORDS = 2;

  int OP_BITS = 8;

  /**
   * A buffered word takes five: its number, the bytes seen, their marks, the bytes written, and
   * their marks.
   */
  int COPY_WORDS = 5;

  /** The {@link Op} in the header of a log entry. */
  static int opOf(long header) {
    return (int) header & ((1 << OP_BITS) - 1);
  }

  long load(MemorySegment memory, long offset, int width);

  void apply(MemorySegment memory, int op, long offset, long operand);

  /** Applies the entries from word {@code first} to word {@code end} of {@code log}, in order. */
  void replay(MemorySegment memory, long[] log, int first, int end);

  /** Whether memory holds the bytes seen by the copies with these ordinals. */
  boolean matches(MemorySegment memory, long[] copies, int first, int end);

  /** Stores the bytes written by the copies with these ordinals. */
  void writeBack(MemorySegment memory, long[] copies, int first, int end);
}

package dev.hunch.internal.buffer.simd;

import java.lang.foreign.MemorySegment;

/**
 * Validates and commits a stretch of buffered memory.
 *
 * <p>The stretch is {@code bytes} long and starts at {@code offset} in the user's {@code memory}.
 * Its buffered bytes start at word {@code data} of {@code buffer}, lowest byte first, and as many
 * marks at word {@code marks}: 0xFF where the byte counts, 0 where it does not.
 */
public interface PageOps {
  /** Whether every marked byte equals the one in memory. */
  boolean matches(MemorySegment memory, long offset, long[] buffer, int data, int marks, int bytes);

  /**
   * Stores the marked bytes and no others, since a neighbouring byte may belong to another thread.
   */
  void writeBack(MemorySegment memory, long offset, long[] buffer, int data, int marks, int bytes);
}

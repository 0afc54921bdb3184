package dev.hunch.internal.buffer.simd;

import java.lang.foreign.MemorySegment;

/** Compares signatures, which are bit sets. Both have the same size, a multiple of 64 bytes. */
public interface SignatureOps {
  /** Whether some bit is set in both. */
  boolean intersect(MemorySegment first, MemorySegment second);
}

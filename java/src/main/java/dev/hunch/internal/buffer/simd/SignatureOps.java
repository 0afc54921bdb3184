package dev.hunch.internal.buffer.simd;

import java.lang.foreign.MemorySegment;

/** Operations on signatures: sets of bits, of one size, which is a multiple of 64 bytes. */
public interface SignatureOps {
  /** Whether some bit is set in both. */
  boolean intersect(MemorySegment first, MemorySegment second);
}

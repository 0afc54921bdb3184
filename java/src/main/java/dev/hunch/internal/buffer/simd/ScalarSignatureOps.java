package dev.hunch.internal.buffer.simd;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;

/** Implements {@link SignatureOps} a word at a time. */
final class ScalarSignatureOps implements SignatureOps {
  @Override
  public boolean intersect(MemorySegment first, MemorySegment second) {
    long common = 0;
    for (long at = 0; at < first.byteSize(); at += Long.BYTES) {
      common |= first.get(JAVA_LONG_UNALIGNED, at) & second.get(JAVA_LONG_UNALIGNED, at);
    }
    return common != 0;
  }
}

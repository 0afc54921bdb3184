package dev.hunch.internal.buffer.simd;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Implements {@link SignatureOps} with the Vector API. Like {@link VectorPageOps}, it is loaded by
 * name.
 */
final class VectorSignatureOps implements SignatureOps {
  /** No wider than the smallest signature. */
  private static final VectorSpecies<Long> WORDS =
      LongVector.SPECIES_PREFERRED.vectorBitSize() > LongVector.SPECIES_512.vectorBitSize()
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;

  @Override
  public boolean intersect(MemorySegment first, MemorySegment second) {
    LongVector common = LongVector.zero(WORDS);
    for (long at = 0; at < first.byteSize(); at += WORDS.vectorByteSize()) {
      common = common.or(load(first, at).and(load(second, at)));
    }
    return !common.eq(0).allTrue();
  }

  private static LongVector load(MemorySegment segment, long offset) {
    return LongVector.fromMemorySegment(WORDS, segment, offset, ByteOrder.nativeOrder());
  }
}

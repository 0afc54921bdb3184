package dev.hunch.internal.simd;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link PageOps} through the Vector API. Only {@link Simd} may name this class, and only as a
 * string, because its module is usually absent.
 */
final class VectorPageOps implements PageOps {
  // Int lanes: AVX2 has masked stores for them but not for narrower ones.
  private static final VectorSpecies<Integer> LANES = IntVector.SPECIES_PREFERRED;
  private static final int VECTOR_BYTES = LANES.vectorByteSize();
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  static int vectorBits() {
    return LANES.vectorBitSize();
  }

  @Override
  public boolean matches(
      MemorySegment memory, long offset, MemorySegment buffer, long data, long marks, int bytes) {
    int whole = bytes & -VECTOR_BYTES;
    IntVector difference = IntVector.zero(LANES);
    for (int at = 0; at < whole; at += VECTOR_BYTES) {
      IntVector changed =
          load(memory, offset + at).lanewise(VectorOperators.XOR, load(buffer, data + at));
      difference = difference.or(changed.and(load(buffer, marks + at)));
    }
    return difference.eq(0).allTrue()
        && (whole == bytes
            || Simd.scalar(memory)
                .matches(
                    memory, offset + whole, buffer, data + whole, marks + whole, bytes - whole));
  }

  @Override
  public void writeBack(
      MemorySegment memory, long offset, MemorySegment buffer, long data, long marks, int bytes) {
    int whole = bytes & -VECTOR_BYTES;
    int done = writeBackWholeLanes(memory, offset, buffer, data, marks, whole);
    if (done < bytes) {
      Simd.scalar(memory)
          .writeBack(memory, offset + done, buffer, data + done, marks + done, bytes - done);
    }
  }

  /** Stops at the first vector with a partly written lane, and returns how far it got. */
  private static int writeBackWholeLanes(
      MemorySegment memory, long offset, MemorySegment buffer, long data, long marks, int bytes) {
    for (int at = 0; at < bytes; at += VECTOR_BYTES) {
      IntVector mark = load(buffer, marks + at);
      VectorMask<Integer> written = mark.eq(-1);
      if (written.allTrue()) {
        load(buffer, data + at).intoMemorySegment(memory, offset + at, ORDER);
      } else if (!written.or(mark.eq(0)).allTrue()) {
        return at;
      } else if (written.anyTrue()) {
        load(buffer, data + at).intoMemorySegment(memory, offset + at, ORDER, written);
      }
    }
    return bytes;
  }

  private static IntVector load(MemorySegment segment, long offset) {
    return IntVector.fromMemorySegment(LANES, segment, offset, ORDER);
  }
}

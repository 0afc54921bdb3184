package dev.hunch.internal.buffer.simd;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Implements {@link PageOps} with the Vector API. Only {@link Simd} may name this class, and only
 * as a string, because its module is usually absent.
 */
final class VectorPageOps implements PageOps {
  private static final VectorSpecies<Long> WORDS = LongVector.SPECIES_PREFERRED;
  private static final int LANES = WORDS.length();
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  static int vectorBits() {
    return WORDS.vectorBitSize();
  }

  @Override
  public boolean matches(
      MemorySegment memory, long offset, long[] buffer, int data, int marks, int bytes) {
    int words = WORDS.loopBound(bytes / Long.BYTES);
    int rest = bytes - words * Long.BYTES;
    return (memory.isNative()
            ? matchOffHeap(memory, offset, buffer, data, marks, words)
            : matchOnHeap(memory, offset, buffer, data, marks, words))
        && (rest == 0
            || Simd.scalar(memory)
                .matches(
                    memory, offsetOf(words, offset), buffer, data + words, marks + words, rest));
  }

  private static boolean matchOffHeap(
      MemorySegment memory, long offset, long[] buffer, int data, int marks, int words) {
    LongVector difference = LongVector.zero(WORDS);
    for (int word = 0; word < words; word += LANES) {
      LongVector changed =
          LongVector.fromMemorySegment(WORDS, memory, offsetOf(word, offset), ORDER)
              .lanewise(VectorOperators.XOR, load(buffer, data + word));
      difference = difference.or(changed.and(load(buffer, marks + word)));
    }
    return difference.eq(0).allTrue();
  }

  /**
   * Copies the memory first, because vector loads are very slow from a Java array whose type
   * differs from the lane type.
   */
  private static boolean matchOnHeap(
      MemorySegment memory, long offset, long[] buffer, int data, int marks, int words) {
    long[] current = new long[words];
    MemorySegment.copy(memory, JAVA_LONG_UNALIGNED, offset, current, 0, words);
    LongVector difference = LongVector.zero(WORDS);
    for (int word = 0; word < words; word += LANES) {
      LongVector changed =
          load(current, word).lanewise(VectorOperators.XOR, load(buffer, data + word));
      difference = difference.or(changed.and(load(buffer, marks + word)));
    }
    return difference.eq(0).allTrue();
  }

  /**
   * Leaves a partly written stretch to the scalar code, which is faster than masked stores into a
   * segment.
   */
  @Override
  public void writeBack(
      MemorySegment memory, long offset, long[] buffer, int data, int marks, int bytes) {
    int words = WORDS.loopBound(bytes / Long.BYTES);
    if (areAllMarked(buffer, marks, words)) {
      MemorySegment.copy(buffer, data, memory, JAVA_LONG_UNALIGNED, offset, words);
    } else {
      words = 0;
    }
    int rest = bytes - words * Long.BYTES;
    if (rest > 0) {
      Simd.scalar(memory)
          .writeBack(memory, offsetOf(words, offset), buffer, data + words, marks + words, rest);
    }
  }

  private static boolean areAllMarked(long[] buffer, int marks, int words) {
    LongVector all = LongVector.broadcast(WORDS, -1);
    for (int word = 0; word < words; word += LANES) {
      all = all.and(load(buffer, marks + word));
    }
    return all.eq(-1).allTrue();
  }

  private static long offsetOf(int word, long first) {
    return first + (long) word * Long.BYTES;
  }

  private static LongVector load(long[] buffer, int word) {
    return LongVector.fromArray(WORDS, buffer, word);
  }
}

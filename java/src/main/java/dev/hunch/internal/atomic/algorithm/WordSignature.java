package dev.hunch.internal.atomic.algorithm;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;

import java.util.concurrent.atomic.AtomicLongArray;

/** A Bloom filter of word numbers with one hash. One thread writes it, and any may read it. */
final class WordSignature {
  /** Written with release stores and read with volatile loads. */
  private final AtomicLongArray bits;

  /** The elements of {@link #bits} that are not zero. Only the writer uses it. */
  private final int[] used;

  private final int shift;
  private int usedCount;

  /**
   * @param size a power of two, at least 64
   */
  WordSignature(int size) {
    this.bits = new AtomicLongArray(size / Long.SIZE);
    this.used = new int[size / Long.SIZE];
    this.shift = Long.SIZE - Integer.numberOfTrailingZeros(size);
  }

  /** Adds a word, and returns whether the signature changed. */
  boolean add(long word) {
    int bit = bitOf(word);
    long old = bits.getPlain(bit / Long.SIZE);
    if ((old >>> bit & 1) != 0) {
      return false;
    }
    bits.setRelease(bit / Long.SIZE, old | 1L << bit);
    // After the call, which may overflow the stack. Otherwise an element could be listed twice.
    if (old == 0) {
      used[usedCount++] = bit / Long.SIZE;
    }
    return true;
  }

  boolean mayHold(long word) {
    int bit = bitOf(word);
    return (bits.get(bit / Long.SIZE) >>> bit & 1) != 0;
  }

  void clear() {
    while (usedCount > 0) {
      bits.setRelease(used[--usedCount], 0);
    }
  }

  private int bitOf(long word) {
    return (int) ((word * GOLDEN_RATIO) >>> shift);
  }
}

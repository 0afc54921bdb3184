package dev.hunch.internal.memory.heap;

/** A fixed set of bits with {@code long} indices, which {@link java.util.BitSet} lacks. */
final class LongBitSet {
  private final long[] words;

  LongBitSet(long size) {
    this.words = new long[Math.toIntExact(size / Long.SIZE + 1)];
  }

  void set(long index, boolean value) {
    long bit = 1L << index;
    words[wordOf(index)] = value ? words[wordOf(index)] | bit : words[wordOf(index)] & ~bit;
  }

  /** The first index from {@code from} whose bit is set. There must be one. */
  long nextSet(long from) {
    long at = from;
    while (words[wordOf(at)] >>> at == 0) {
      at = (at | (Long.SIZE - 1)) + 1;
    }
    return at + Long.numberOfTrailingZeros(words[wordOf(at)] >>> at);
  }

  private static int wordOf(long index) {
    return (int) (index / Long.SIZE);
  }
}

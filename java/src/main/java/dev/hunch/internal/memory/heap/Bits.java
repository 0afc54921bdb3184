package dev.hunch.internal.memory.heap;

/** A fixed set of bits with {@code long} indices, which {@link java.util.BitSet} lacks. */
final class Bits {
  private final long[] words;
  private final long size;

  Bits(long size) {
    this.size = size;
    this.words = new long[Math.toIntExact(size / Long.SIZE + 1)];
  }

  void set(long index, boolean value) {
    set(index, index + 1, value);
  }

  void set(long from, long to, boolean value) {
    for (long at = from; at < to; at = (at | (Long.SIZE - 1)) + 1) {
      long mask = -1L << at;
      if (wordOf(at) == wordOf(to)) {
        mask &= ~(-1L << to);
      }
      words[wordOf(at)] = value ? words[wordOf(at)] | mask : words[wordOf(at)] & ~mask;
    }
  }

  /**
   * The first index from {@code from} whose bit has this value, or {@code limit} if none before.
   */
  long next(boolean value, long from, long limit) {
    for (long at = from; at < Math.min(limit, size); at = (at | (Long.SIZE - 1)) + 1) {
      long matches = (value ? words[wordOf(at)] : ~words[wordOf(at)]) >>> at;
      if (matches != 0) {
        return Math.min(at + Long.numberOfTrailingZeros(matches), limit);
      }
    }
    return limit;
  }

  private static int wordOf(long index) {
    return (int) (index / Long.SIZE);
  }
}

package dev.hunch.internal.buffer.chunk;

/**
 * Finds a chunk's own writes of a cell in its write log. A hash table gives the latest entry for
 * each hash, and the high half of each entry's tag links to the one before. A read that finds no
 * entry, as most do, costs one load.
 */
public final class WriteFilter {
  private static final int FEWEST_SLOTS = 64;
  private static final int SLOT_BITS = 20;
  private static final int MOST_SLOTS = 1 << SLOT_BITS;
  private static final int SLOTS_PER_WRITE = 32;
  private static final int GOLDEN = 0x9E37_79B9;

  /** A slot holds {@link #base} plus the index of an entry. */
  private int[] slots = new int[FEWEST_SLOTS];

  /** Rises from chunk to chunk, which empties the filter without a store to any slot. */
  private int base = 1;

  WriteFilter() {}

  /**
   * The hash of a cell.
   *
   * @param seed tells apart the objects, or the groups, whose cells have equal numbers
   */
  public static int hash(int seed, long cell) {
    return (((int) cell + seed) * GOLDEN) >>> (Integer.SIZE - SLOT_BITS);
  }

  /**
   * Empties the filter after a log of {@code end} words, and resizes it for another log of that
   * length.
   */
  void clear(int end, long spareBytes) {
    long wanted =
        Math.min((long) end / AccessLog.ENTRY * SLOTS_PER_WRITE, spareBytes / Integer.BYTES);
    int size = Integer.highestOneBit(Math.clamp(wanted, FEWEST_SLOTS, MOST_SLOTS));
    base += end;
    if (size > slots.length || size < slots.length / 64 || base > Integer.MAX_VALUE / 2) {
      slots = new int[size];
      base = 1;
    }
  }

  /** The index of the latest entry with this hash; negative if there is none. */
  int latest(int hash) {
    int[] all = slots;
    return all[hash & (all.length - 1)] - base;
  }

  void add(AccessLog writes, int tag, long where, long bits, int hash) {
    int[] all = slots;
    int slot = hash & (all.length - 1);
    int at = writes.end;
    writes.append((long) all[slot] << Integer.SIZE | tag, where, bits);
    all[slot] = base + at;
  }

  /** The index of the entry before the one with this tag; negative if there is none. */
  int before(long tag) {
    return (int) (tag >>> Integer.SIZE) - base;
  }

  long heldBytes() {
    return (long) slots.length * Integer.BYTES;
  }
}

package dev.hunch.internal.memory.heap;

/** Which words of a heap belong to some block, and where blocks end. Guarded by its own lock. */
final class FreeSpace {
  /** Word 0 is never handed out. */
  static final long NONE = 0;

  private final long words;
  private final Bits taken;

  /** Also read without the lock, by the holder of a block: its own bits do not change. */
  private final Bits lastWords;

  /** Where the search for free words goes on. */
  private long rover = 1;

  FreeSpace(long words) {
    this.words = words;
    this.taken = new Bits(words);
    this.lastWords = new Bits(words);
  }

  /** The first word of {@code count} neighbouring blocks of one size, or {@link #NONE}. */
  synchronized long take(long size, int count, boolean fromTheStart) {
    long start = search(fromTheStart ? 1 : rover, size * count);
    if (start != NONE) {
      rover = start + size * count;
      taken.set(start, rover, true);
      for (long end = start + size; end <= rover; end += size) {
        lastWords.set(end - 1, true);
      }
    }
    return start;
  }

  synchronized void give(long start, long size) {
    taken.set(start, start + size, false);
    lastWords.set(start + size - 1, false);
  }

  long sizeOf(long start) {
    return lastWords.next(true, start, words) + 1 - start;
  }

  private long search(long from, long size) {
    long start = taken.next(false, from, words);
    while (start + size <= words) {
      long end = taken.next(true, start, start + size);
      if (end == start + size) {
        return start;
      }
      start = taken.next(false, end, words);
    }
    return NONE;
  }
}

package dev.hunch.internal.atomic;

import java.util.Arrays;

/** A {@link CellLog} that finds the entries on a word, newest first. No cell may straddle words. */
final class WriteSet extends CellLog {
  static final int NONE = -1;

  private static final int BUCKETS_PER_ENTRY = 4;
  private static final int FIRST_ENTRIES = 32;

  /** The entries before this one belong to enclosing blocks, and must stay as they are. */
  int floor;

  /** The newest entry of each bucket, plus one. */
  private int[] heads = new int[FIRST_ENTRIES * BUCKETS_PER_ENTRY];

  // By entry: its word, and the next older entry of its bucket.
  private long[] wordNumbers = new long[FIRST_ENTRIES];
  private int[] links = new int[FIRST_ENTRIES];

  void add(Access access, int op, long offset, long value) {
    int entry = size;
    if (entry == links.length) {
      grow();
    }
    append(access, op, offset, value);
    wordNumbers[entry] = access.wordAt(offset);
    link(entry);
  }

  long word(int entry) {
    return wordNumbers[entry];
  }

  int newestOn(long word) {
    return size == 0 ? NONE : firstOn(word, heads[bucketOf(word)] - 1);
  }

  /** The next older entry on the same word. */
  int before(int entry) {
    return firstOn(wordNumbers[entry], links[entry]);
  }

  private int firstOn(long word, int entry) {
    while (entry != NONE && wordNumbers[entry] != word) {
      entry = links[entry];
    }
    return entry;
  }

  /** Keeps the first {@code kept} entries. */
  void truncate(int kept) {
    for (; size > kept; size--) {
      heads[bucketOf(wordNumbers[size - 1])] = links[size - 1] + 1;
    }
  }

  private void link(int entry) {
    int bucket = bucketOf(wordNumbers[entry]);
    links[entry] = heads[bucket] - 1;
    heads[bucket] = entry + 1;
  }

  private void grow() {
    // All is allocated before anything changes, so that running out of memory harms nothing.
    int[] moreHeads = new int[Math.multiplyExact(2, heads.length)];
    int[] moreLinks = new int[2 * size];
    wordNumbers = Arrays.copyOf(wordNumbers, 2 * size);
    heads = moreHeads;
    links = moreLinks;
    for (int entry = 0; entry < size; entry++) {
      link(entry);
    }
  }

  private int bucketOf(long word) {
    return (int) ((word * 0x9E37_79B9_7F4A_7C15L) >>> Integer.SIZE) & (heads.length - 1);
  }
}

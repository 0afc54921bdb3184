package dev.hunch.internal.atomic;

import static dev.hunch.internal.memory.Hashing.hash;

import java.util.Arrays;

/** A {@link CellLog} that finds the entries on a word, newest first. No cell may straddle words. */
public final class WriteSet extends CellLog {
  static final int NONE = -1;

  private static final int BUCKETS_PER_ENTRY = 4;
  private static final int FIRST_ENTRIES = 32;

  /** The entries before this one belong to enclosing blocks, and must stay as they are. */
  int floor;

  /** The {@link #bitOf} every word that has had an entry since the set was last empty. */
  public long filter;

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
    long word = access.wordAt(offset);
    int bucket = bucketOf(word);
    filter |= bitOf(word);
    append(access, op, offset, value);
    // No call from here on: the stack may end at any, and an entry must not be left unlinked.
    wordNumbers[entry] = word;
    links[entry] = heads[bucket] - 1;
    heads[bucket] = entry + 1;
  }

  public static long bitOf(long word) {
    return 1L << word;
  }

  public long word(int entry) {
    return wordNumbers[entry];
  }

  int newestOn(long word) {
    return (filter & bitOf(word)) == 0 ? NONE : firstOn(word, heads[bucketOf(word)] - 1);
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
    filter = size == 0 ? 0 : filter;
  }

  private void grow() {
    // All is built before anything changes, so that running out of memory or stack harms nothing.
    int[] moreHeads = new int[Math.multiplyExact(2, heads.length)];
    int[] moreLinks = new int[2 * size];
    for (int entry = 0; entry < size; entry++) {
      int bucket = hash(wordNumbers[entry]) & (moreHeads.length - 1);
      moreLinks[entry] = moreHeads[bucket] - 1;
      moreHeads[bucket] = entry + 1;
    }
    wordNumbers = Arrays.copyOf(wordNumbers, 2 * size);
    heads = moreHeads;
    links = moreLinks;
  }

  private int bucketOf(long word) {
    return hash(word) & (heads.length - 1);
  }
}

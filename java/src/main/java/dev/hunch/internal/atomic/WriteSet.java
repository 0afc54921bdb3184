package dev.hunch.internal.atomic;

import static dev.hunch.internal.memory.Hashing.hash;

/**
 * A {@link CellLog} that finds the entries on a word, newest first. No cell may straddle words.
 * Entries go into the hash table only when a search needs them, so most blocks never touch it.
 */
public final class WriteSet extends CellLog {
  static final int NONE = -1;

  private static final int BUCKETS_PER_ENTRY = 4;
  private static final int FIRST_ENTRIES = 32;
  private static final int MOST_UNLINKED = 8;

  /** The entries before this one belong to enclosing blocks, and must stay as they are. */
  int floor;

  /**
   * The union of {@link #bitOf} for every word that has had an entry since the set was last empty.
   */
  public long filter;

  /** The newest entry of each bucket, plus one. */
  private int[] heads = new int[FIRST_ENTRIES * BUCKETS_PER_ENTRY];

  /** By entry: the next older entry of its bucket. */
  private int[] links = new int[FIRST_ENTRIES];

  /** How many entries are in the hash table. */
  private int linked;

  void add(BlockView view, int op, long offset, long value) {
    filter |= bitOf(view.wordAt(offset));
    append(view, op, offset, value);
  }

  /**
   * The fast path of {@link #add}, for a word that the filter shows to be new. Returns false if the
   * general path is needed.
   */
  public boolean tryAddFirst(BlockView view, int op, long offset, long value, long word) {
    long before = filter;
    filter = before | bitOf(word);
    return (before & bitOf(word)) == 0 && tryAppend(view, op, offset, value, word);
  }

  private void linkAll() {
    while (size > links.length) {
      grow();
    }
    while (linked < size) {
      int bucket = bucketOf(word(linked));
      // No call from here on: any call may overflow the stack, and a link must not be left half
      // made.
      links[linked] = heads[bucket] - 1;
      heads[bucket] = ++linked;
    }
  }

  public static long bitOf(long word) {
    return 1L << word;
  }

  int newestOn(long word) {
    if ((filter & bitOf(word)) == 0) {
      return NONE;
    }
    if (size - linked > MOST_UNLINKED) {
      linkAll();
    }
    return newestBefore(size, word);
  }

  /** The next older entry on the same word. */
  int before(int entry) {
    long word = word(entry);
    return entry < linked ? firstOn(word, links[entry]) : newestBefore(entry, word);
  }

  private int newestBefore(int end, long word) {
    for (int entry = end - 1; entry >= linked; entry--) {
      if (word(entry) == word) {
        return entry;
      }
    }
    return linked == 0 ? NONE : firstOn(word, heads[bucketOf(word)] - 1);
  }

  private int firstOn(long word, int entry) {
    while (entry != NONE && word(entry) != word) {
      entry = links[entry];
    }
    return entry;
  }

  void clear() {
    if (linked > 0) {
      truncate(0);
    }
    size = 0;
    floor = 0;
    filter = 0;
  }

  /** Keeps the first {@code kept} entries. */
  void truncate(int kept) {
    for (; linked > kept; linked--) {
      heads[bucketOf(word(linked - 1))] = links[linked - 1] + 1;
    }
    size = Math.min(size, kept);
    filter = size == 0 ? 0 : filter;
  }

  private void grow() {
    // Build the new tables first, so that running out of memory or stack leaves the set intact.
    int[] moreHeads = new int[Math.multiplyExact(2, heads.length)];
    int[] moreLinks = new int[2 * links.length];
    for (int entry = 0; entry < linked; entry++) {
      int bucket = hash(word(entry)) & (moreHeads.length - 1);
      moreLinks[entry] = moreHeads[bucket] - 1;
      moreHeads[bucket] = entry + 1;
    }
    heads = moreHeads;
    links = moreLinks;
  }

  private int bucketOf(long word) {
    return hash(word) & (heads.length - 1);
  }
}

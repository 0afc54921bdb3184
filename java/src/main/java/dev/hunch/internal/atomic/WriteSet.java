package dev.hunch.internal.atomic;

import static dev.hunch.internal.memory.Hashing.hash;

import dev.hunch.internal.memory.ArrayData;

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
  private long filter;

  /** The newest entry of each bucket, plus one. */
  private int[] heads = new int[FIRST_ENTRIES * BUCKETS_PER_ENTRY];

  /** By entry: the next older entry of its bucket. */
  private int[] links = new int[FIRST_ENTRIES];

  /** How many entries are in the hash table. */
  private int linked;

  WriteSet(int capacity) {
    super(capacity);
  }

  void add(ArrayData data, int op, long offset, long value) {
    addToFilter(data, offset);
    append(data, op, offset, value);
  }

  void addToFilter(ArrayData data, long offset) {
    filter |= bitOf(data, offset);
  }

  /** Zero if the word at this offset has no entry. */
  long filterOf(ArrayData data, long offset) {
    return filter & bitOf(data, offset);
  }

  private void linkAll() {
    while (size > links.length) {
      grow();
    }
    while (linked < size) {
      int bucket = bucketOf(get(linked).word());
      // No call from here on: any call may overflow the stack, and a link must not be left half
      // made.
      links[linked] = heads[bucket] - 1;
      heads[bucket] = ++linked;
    }
  }

  /** It depends only on the word's place in its page, which all mappings of a file agree on. */
  private static long bitOf(ArrayData data, long offset) {
    return 1L << (((int) data.address + (int) offset) >>> 3);
  }

  /** The newest entry on the word at this offset. */
  int newestOn(ArrayData data, long offset) {
    if (filterOf(data, offset) == 0) {
      return NONE;
    }
    if (size - linked > MOST_UNLINKED) {
      linkAll();
    }
    return newestBefore(size, data.wordAt(offset));
  }

  /** The next older entry on the same word. */
  int before(int entry) {
    long word = get(entry).word();
    return entry < linked ? firstOn(word, links[entry]) : newestBefore(entry, word);
  }

  private int newestBefore(int end, long word) {
    for (int entry = end - 1; entry >= linked; entry--) {
      if (get(entry).word() == word) {
        return entry;
      }
    }
    return linked == 0 ? NONE : firstOn(word, heads[bucketOf(word)] - 1);
  }

  private int firstOn(long word, int entry) {
    while (entry != NONE && get(entry).word() != word) {
      entry = links[entry];
    }
    return entry;
  }

  void clear() {
    if (linked > 0) {
      truncate(0);
    }
    size = 0;
    filter = 0;
  }

  /** Keeps the first {@code kept} entries. */
  void truncate(int kept) {
    for (; linked > kept; linked--) {
      heads[bucketOf(get(linked - 1).word())] = links[linked - 1] + 1;
    }
    size = Math.min(size, kept);
    filter = size == 0 ? 0 : filter;
  }

  private void grow() {
    // Build the new tables first, so that running out of memory or stack leaves the set intact.
    int[] moreHeads = new int[Math.multiplyExact(2, heads.length)];
    int[] moreLinks = new int[2 * links.length];
    for (int entry = 0; entry < linked; entry++) {
      int bucket = hash(get(entry).word()) & (moreHeads.length - 1);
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

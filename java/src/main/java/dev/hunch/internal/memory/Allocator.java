package dev.hunch.internal.memory;

import java.util.Arrays;

/**
 * Which words of a {@code TxHeap} are in use. The records are kept apart from the heap's memory, so
 * that no body can corrupt them and no allocation looks like a conflict. Guarded by its own lock.
 *
 * <p>A block is first <i>reserved</i>, so that nobody else gets it, and becomes <i>live</i> when
 * the attempt that asked for it commits. Only a live block can be freed.
 */
public final class Allocator {
  /** What {@link #reserve} returns when there is no room. */
  public static final long NONE = 0;

  private static final int WORD = Long.BYTES;
  private static final long MAX_BYTES = 1L << 39;

  /** Released blocks of up to this many words are kept whole, for the next request of that size. */
  private static final int SMALL_WORDS = 32;

  private final long words;
  private final Bits taken;
  private final Bits lastWords;
  private final Bits liveStarts;
  private final Longs[] spares = new Longs[SMALL_WORDS + 1];

  /** Where the search for free words goes on. Word 0 is never handed out. */
  private long rover = 1;

  public Allocator(long bytes) {
    if (bytes < 0 || bytes > MAX_BYTES) {
      throw new IllegalArgumentException("A heap has 0 to " + MAX_BYTES + " bytes, not " + bytes);
    }
    this.words = Math.ceilDiv(bytes, WORD) + 1;
    this.taken = new Bits(words);
    this.lastWords = new Bits(words);
    this.liveStarts = new Bits(words);
    Arrays.setAll(spares, _ -> new Longs());
  }

  /** The bytes that a request takes. Even an empty block has an offset of its own. */
  public static long roundUp(long bytes) {
    return Math.max(1, Math.ceilDiv(bytes, WORD)) * WORD;
  }

  /** The bytes of memory that the offsets span. */
  public long extent() {
    return words * WORD;
  }

  /** The offset of a reserved block, or {@link #NONE}. */
  public synchronized long reserve(long bytes) {
    if (bytes >= extent()) {
      return NONE;
    }
    long size = roundUp(bytes) / WORD;
    if (size <= SMALL_WORDS && spares[(int) size].size() > 0) {
      return spares[(int) size].removeLast() * WORD;
    }
    long start = search(rover, size);
    if (start == NONE) {
      mergeSpares();
      start = search(1, size);
    }
    if (start != NONE) {
      taken.set(start, start + size, true);
      lastWords.set(start + size - 1, true);
      rover = start + size;
    }
    return start * WORD;
  }

  /** Makes a reserved block live or a live one reserved, and says whether that was a change. */
  public synchronized boolean setLive(long offset, boolean live) {
    if (offset <= 0 || offset >= extent() || offset % WORD != 0) {
      return false;
    }
    boolean was = liveStarts.get(offset / WORD);
    liveStarts.set(offset / WORD, live);
    return was != live;
  }

  /** Makes a reserved block free. */
  public synchronized void release(long offset) {
    long start = offset / WORD;
    long size = lastWords.next(true, start, words) + 1 - start;
    if (size <= SMALL_WORDS) {
      spares[(int) size].add(start);
    } else {
      clear(start, size);
    }
  }

  public IllegalStateException exhausted(long bytes) {
    return new IllegalStateException(
        "The TxHeap of %d bytes is exhausted: it has no free stretch of %d bytes"
            .formatted(extent() - WORD, bytes));
  }

  public static IllegalArgumentException notLive(long offset) {
    return new IllegalArgumentException(
        "Offset %d is not a block in use: a double free, or it did not come from malloc"
            .formatted(offset));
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

  private void mergeSpares() {
    for (int size = 1; size <= SMALL_WORDS; size++) {
      while (spares[size].size() > 0) {
        clear(spares[size].removeLast(), size);
      }
    }
  }

  private void clear(long start, long size) {
    taken.set(start, start + size, false);
    lastWords.set(start + size - 1, false);
  }
}

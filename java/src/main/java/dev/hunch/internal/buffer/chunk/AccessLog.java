package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.attempt.AbortSignal;
import java.util.Arrays;

/**
 * An append-only list of accesses. An entry is three words: a tag, the index or address of the
 * cell, and a value. The low half of the tag holds the site and the number of the object.
 *
 * <p>Entries that no later read searches for have two more forms. A <i>short</i> entry is two
 * words: its tag also holds the index, in the high half, or for a fixed segment the address, above
 * the site. A <i>sweep</i> entry has a count in place of its value, and that many values follow it.
 */
public final class AccessLog {
  public static final int ENTRY = 3;
  public static final int SHORT_ENTRY = 2;
  public static final int SITE_BITS = 12;
  public static final int MAX_SITES = 1 << SITE_BITS;

  /** Every address in a short entry is below this. */
  public static final long ADDRESS_LIMIT = 1L << (Long.SIZE - 1 - SITE_BITS);

  static final int WHERE = 1;
  static final int BITS = 2;

  private static final int FIRST_ENTRIES = 32;
  private static final int MOST_WORDS = 1 << 28;

  long[] entries = new long[FIRST_ENTRIES * ENTRY];
  int end;

  private int wordsPerIteration;

  /** The length that the log would have needed for a sweep that did not fit; otherwise zero. */
  private long wanted;

  AccessLog() {}

  /**
   * Throws if the log is full. The JIT needs the bounds check anyway, and a call to grow the log
   * would slow the loop.
   */
  void append(long tag, long where, long bits) {
    long[] log = entries;
    int at = end;
    log[at + BITS] = bits;
    log[at + WHERE] = where;
    log[at] = tag;
    end = at + ENTRY;
  }

  void appendShort(long key, long bits) {
    long[] log = entries;
    int at = end;
    log[at + 1] = bits;
    log[at] = key;
    end = at + SHORT_ENTRY;
  }

  /**
   * Throws unless there is room for a sweep entry with this many values. Returns the index of its
   * first value.
   */
  int reserve(long values) {
    if (values > entries.length - end - ENTRY) {
      wanted = values + end + ENTRY;
      throw AbortSignal.SIGNAL;
    }
    return end + ENTRY;
  }

  void clear() {
    end = 0;
    wanted = 0;
  }

  static int siteOf(long tag) {
    return (int) tag & (MAX_SITES - 1);
  }

  boolean isFull() {
    return Math.max(wanted, end + ENTRY) > entries.length;
  }

  /** Doubles a log that is half full, if that takes no more than {@code spareBytes}. */
  void makeRoom(long spareBytes) {
    if ((2 * end > entries.length || isFull())
        && heldBytes() <= Math.min(spareBytes, Integer.MAX_VALUE)) {
      entries = Arrays.copyOf(entries, 2 * entries.length);
    }
  }

  /**
   * Makes room for {@code more} iterations that log as much as the finished ones did. An overflow
   * in compiled code would make the JIT compile the copy again.
   */
  void expect(long more, int finished, long spareBytes) {
    if (finished > 0) {
      wordsPerIteration = Math.ceilDiv(end, finished);
    }
    ensure(2 * more * wordsPerIteration, spareBytes);
  }

  /**
   * Makes room for {@code words} more words, if that takes no more than half of {@code spareBytes}.
   */
  void ensure(long words, long spareBytes) {
    long length = end + words;
    long roomy = Math.min(2 * length, MOST_WORDS);
    if (length > entries.length && roomy > entries.length && roomy * Long.BYTES <= spareBytes / 2) {
      entries = Arrays.copyOf(entries, (int) roomy);
    }
  }

  long heldBytes() {
    return (long) entries.length * Long.BYTES;
  }
}

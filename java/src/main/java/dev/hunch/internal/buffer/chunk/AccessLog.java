package dev.hunch.internal.buffer.chunk;

import java.util.Arrays;

/**
 * An append-only list of accesses. An entry is three words: a tag, the index or address of the
 * cell, and a value. The low half of the tag holds the site and the number of the object.
 */
public final class AccessLog {
  public static final int ENTRY = 3;
  public static final int SITE_BITS = 12;
  public static final int MAX_SITES = 1 << SITE_BITS;

  static final int WHERE = 1;
  static final int BITS = 2;

  private static final int FIRST_ENTRIES = 32;

  long[] entries = new long[FIRST_ENTRIES * ENTRY];
  int end;

  AccessLog() {}

  /** A full log throws. The JIT needs the bounds check anyway, and a call would slow the loop. */
  void append(long tag, long where, long bits) {
    long[] log = entries;
    int at = end;
    log[at + BITS] = bits;
    log[at + WHERE] = where;
    log[at] = tag;
    end = at + ENTRY;
  }

  static int siteOf(long tag) {
    return (int) tag & (MAX_SITES - 1);
  }

  boolean isFull() {
    return end == entries.length;
  }

  /** Doubles a log that is half full, if that takes no more than {@code spareBytes}. */
  void makeRoom(long spareBytes) {
    if (2 * end > entries.length && heldBytes() <= Math.min(spareBytes, Integer.MAX_VALUE)) {
      entries = Arrays.copyOf(entries, 2 * entries.length);
    }
  }

  long heldBytes() {
    return (long) entries.length * Long.BYTES;
  }
}

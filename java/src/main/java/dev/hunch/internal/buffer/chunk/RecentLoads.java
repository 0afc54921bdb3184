package dev.hunch.internal.buffer.chunk;

import java.util.Arrays;

/**
 * A direct-mapped cache of the values that a chunk last saw in {@link Storage#VERSIONED} memory, so
 * that loading a cell again costs one comparison. Cells that overlap have one key, so a write has
 * only one entry to drop. It belongs to the thread that holds the chunk.
 *
 * <p>A <i>tag</i> is the index or address of a cell, above its {@linkplain ProtocolChunk#shapeOf
 * shape}. It does not name the object, so only a group that has one object can be cached.
 */
public final class RecentLoads {
  /**
   * The bits of a tag that an address below {@link AccessLog#ADDRESS_LIMIT} leaves free for the
   * shape.
   */
  public static final int SHAPE_BITS = AccessLog.SITE_BITS + 1;

  private static final int ENTRY = 2;
  private static final int FULL_WORDS = ENTRY << 9;

  /** No shape is zero, so no tag is. */
  private static final long VACANT = 0;

  /** Pairs of a tag and a value. There is only one pair until a chunk has used the cache. */
  private long[] words = new long[ENTRY];

  private boolean isEmpty = true;

  RecentLoads() {}

  // HotSpot inlines these two however seldom they are called, as they have under 35 bytes of code.

  public boolean holds(int key, long tag) {
    return words[(ENTRY * key) & (words.length - 1)] == tag;
  }

  public long bitsOf(int key) {
    return words[(ENTRY * key + 1) & (words.length - 1)];
  }

  /** Returns the bits. */
  public long put(int key, long tag, long bits) {
    isEmpty = false;
    words[(ENTRY * key) & (words.length - 1)] = tag;
    words[(ENTRY * key + 1) & (words.length - 1)] = bits;
    return bits;
  }

  void drop(int key) {
    words[(ENTRY * key) & (words.length - 1)] = VACANT;
  }

  long heldBytes() {
    return (long) words.length * Long.BYTES;
  }

  /**
   * Empties the cache. If it was used, it grows to full size, provided that fits in {@code
   * spareBytes}.
   */
  void clear(long spareBytes) {
    if (!isEmpty) {
      if (words.length < FULL_WORDS && FULL_WORDS * Long.BYTES <= spareBytes) {
        words = new long[FULL_WORDS];
      }
      Arrays.fill(words, VACANT);
      isEmpty = true;
    }
  }
}

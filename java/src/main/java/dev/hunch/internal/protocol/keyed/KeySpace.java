package dev.hunch.internal.protocol.keyed;

import static dev.hunch.internal.memory.Hashing.GOLDEN_RATIO;

import dev.hunch.internal.protocol.AliasGroup;
import java.lang.invoke.VarHandle;
import java.util.List;

/**
 * Gives each aligned word of one {@link AliasGroup} a key. Two cells with no key in common do not
 * overlap; the reverse need not hold.
 */
final class KeySpace {
  /** No table that keys are hashed into has more than two to this power entries. */
  static final int MAX_TABLE_SHIFT = 24;

  private static final long NO_CHUNK = -1;

  final AliasGroup group;
  final int ordinal;

  /** The spaces whose groups were merged into this one. They name its words by other keys. */
  private final KeySpace[] superseded;

  private final long firstKey;

  /** Written by the head, before a chunk's first store through this space; volatile. */
  private volatile long lastWriter = NO_CHUNK;

  KeySpace(AliasGroup group, int ordinal, List<KeySpace> superseded) {
    this.group = group;
    this.ordinal = ordinal;
    this.superseded = superseded.toArray(new KeySpace[0]);
    this.firstKey = ordinal * GOLDEN_RATIO & -1L << (Long.SIZE - MAX_TABLE_SHIFT);
  }

  /** The key of the word that holds the byte at this offset of the group's span. */
  long keyOf(long offset) {
    return firstKey + offset / Long.BYTES;
  }

  /**
   * A key's place in a table of {@code 1 << shift} entries. Neighbouring words get neighbouring
   * places, so chunks that sweep an array never collide, and each space starts far from the others.
   */
  static int hash(long key, int shift) {
    return (int) (key + (key >>> (Long.SIZE - shift))) & ((1 << shift) - 1);
  }

  void announceWriter(long chunk) {
    if (lastWriter != chunk) {
      lastWriter = chunk;
      // Without this a store could be seen before its announcement.
      VarHandle.storeStoreFence();
    }
  }

  /** Whether these keys may miss what chunk {@code snapshot}, or a later one, has written. */
  boolean missesWritesSince(long snapshot) {
    for (KeySpace older : superseded) {
      if (older.lastWriter >= snapshot) {
        return true;
      }
    }
    return group.isReplaced();
  }
}

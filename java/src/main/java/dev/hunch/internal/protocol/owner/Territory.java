package dev.hunch.internal.protocol.owner;

import static dev.hunch.internal.protocol.owner.OwnerTable.WORDS_PER_LINE;

import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Span;
import dev.hunch.internal.protocol.AliasGroup;

/** A group of arrays as one {@link Treaty} has it: owned word by word, or not. */
final class Territory {
  private static final int ORDINAL_SHIFT = 52;

  final AliasGroup group;
  final boolean owned;

  /** Words are 4 bytes in int and float arrays, whose neighbouring elements would conflict. */
  final int wordShift;

  private final long firstKey;

  Territory(int ordinal, AliasGroup group, boolean owned) {
    this.group = group;
    this.owned = owned;
    this.firstKey = (ordinal + 1L) << ORDINAL_SHIFT;
    boolean narrow = group.members.stream().allMatch(member -> holdsInts(member.region));
    this.wordShift = Op.widthShift(narrow ? Op.INT : Op.LONG);
  }

  private static boolean holdsInts(Region region) {
    return region.segment.byteSize() == region.length * Integer.BYTES;
  }

  /** The key in the {@link OwnerTable} of the line that a word lies in. */
  long keyOf(long word) {
    return firstKey + word / WORDS_PER_LINE;
  }

  static int ordinalOf(long key) {
    return (int) (key >>> ORDINAL_SHIFT) - 1;
  }

  /** Stores the bytes of a shadow that {@code saved} has a bit for, and touches no other. */
  void restore(long key, int cell, long saved, long shadow) {
    long offset = ((key - firstKey) * WORDS_PER_LINE + cell % WORDS_PER_LINE) << wordShift;
    Span span = group.span;
    try {
      // With several regions, a whole word may not lie in any one of them.
      if (Long.bitCount(saved) == 1 << wordShift && span.size() == 1) {
        span.apply(Op.SET | wordShift, offset, shadow);
        return;
      }
      for (long bytes = saved; bytes != 0; bytes &= bytes - 1) {
        int at = Long.numberOfTrailingZeros(bytes);
        span.apply(Op.SET | Op.BYTE, offset + at, shadow >>> (at * Byte.SIZE));
      }
    } catch (IllegalStateException closed) {
      // The memory is gone, and the wrong value with it.
    }
  }
}

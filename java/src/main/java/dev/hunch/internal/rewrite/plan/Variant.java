package dev.hunch.internal.rewrite.plan;

import java.util.BitSet;

/**
 * Describes how one copy differs from its plan. All copies of a plan give their sites the same
 * numbers, except those that are {@link Kind#READ_ONLY} or {@link Kind#WRITE_ONLY}.
 *
 * @param covered the numbers of the read-only groups, or else those of the owned fixed objects
 */
public record Variant(Kind kind, BitSet covered) {
  public static final Variant PLANNED = new Variant(Kind.PLANNED, new BitSet());

  public static final Variant WRITE_ONLY = new Variant(Kind.WRITE_ONLY, new BitSet());

  public enum Kind {
    PLANNED,
    /**
     * Some groups, which few chunks write, are read without a log. A write of one ends the chunk.
     */
    READ_ONLY,
    /** Writes of what a protocol tracks are only logged, and a read of it ends the chunk. */
    WRITE_ONLY,
    /** Some memory is used in place, and a cell outside the thread's range ends the partition. */
    OWNED,
    /** Like {@link #OWNED}, and each written cell is marked, so that only those are restored. */
    MARKED,
    /** Like {@link #MARKED}, but a write outside the range is logged. */
    EDGE
  }

  public boolean isReadOnly(Group group) {
    return kind == Kind.READ_ONLY && group.isBuffered() && covered.get(group.number);
  }

  public boolean isWriteOnly(Group group) {
    return kind == Kind.WRITE_ONLY && group.storage.hasProtocol();
  }

  public boolean owns(int fixed) {
    return kind != Kind.READ_ONLY && fixed >= 0 && covered.get(fixed);
  }
}

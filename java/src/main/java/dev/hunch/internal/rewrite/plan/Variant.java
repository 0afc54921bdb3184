package dev.hunch.internal.rewrite.plan;

import java.util.BitSet;

/**
 * How one copy departs from its plan. All copies of a plan number their sites alike, but for those
 * that are {@link Kind#READ_ONLY} or {@link Kind#WRITE_ONLY}.
 *
 * @param covered the numbers of groups, if they are read-only; otherwise of fixed objects
 */
public record Variant(Kind kind, BitSet covered) {
  public static final Variant PLANNED = new Variant(Kind.PLANNED, new BitSet());

  public static final Variant WRITE_ONLY = new Variant(Kind.WRITE_ONLY, new BitSet());

  public enum Kind {
    PLANNED,
    /** Some groups are read with no bookkeeping, and a write of them ends the chunk. */
    READ_ONLY,
    /** What a protocol tracks is only logged, and a read of it ends the chunk. */
    WRITE_ONLY,
    /** Some memory is used in place, and a cell outside the thread's range ends the partition. */
    OWNED,
    /** The same, and each cell that is written is marked. */
    MARKED,
    /** It marks too, but a write outside the range is logged. */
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

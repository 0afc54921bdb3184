package dev.hunch.internal.protocol.owner;

/**
 * One chunk's side of the owner words: the rules by which it may read or write a word.
 *
 * <pre>
 *   | ticket | shared | written | a bit for each byte that the shadow holds |
 * </pre>
 *
 * <p>A ticket is the chunk's number plus the run's <i>base</i>. One below the head's has expired,
 * so a commit frees all of a chunk's words without touching them, and raising the base frees
 * everyone's. A word read by several chunks bears the latest ticket, and expires with it.
 *
 * <p>A claim comes before its access, and keeps others from writing until it expires. So a chunk
 * never sees another's unfinished work, and its reads need no validation.
 */
final class Claimant {
  static final long SAVED_BYTES = 0xFF;

  private static final long WRITTEN = 1 << 8;
  private static final long SHARED = 1 << 9;
  private static final int TICKET_SHIFT = 10;

  private final OwnerProtocol protocol;
  private final OwnerTable table;
  private long base;
  private long ticket;

  /** The head's ticket when last looked at. */
  private long oldest;

  Claimant(OwnerProtocol protocol) {
    this.protocol = protocol;
    this.table = protocol.table;
  }

  void begin(long base, long chunk, long head) {
    this.base = base;
    this.ticket = base + chunk;
    this.oldest = base + head;
  }

  /** Never the same in two attempts with a rollback between them. */
  long ticket() {
    return ticket;
  }

  /** Whether the word could be claimed. A lost compare-and-set starts over, from the new owner. */
  boolean claim(int cell, boolean write) {
    while (true) {
      long owner = table.owner(cell);
      long wanted = write ? asWriter(owner) : asReader(owner);
      if (wanted == 0) {
        return false;
      }
      if (wanted == owner || table.replaceOwner(cell, /* expected= */ owner, /* owner= */ wanted)) {
        return true;
      }
    }
  }

  /** What the owner word must become, or 0 for a conflict. */
  private long asReader(long owner) {
    long holder = owner >>> TICKET_SHIFT;
    if (holder == ticket) {
      return owner;
    }
    if (hasExpired(holder)) {
      return ticket << TICKET_SHIFT;
    }
    return (owner & WRITTEN) != 0 ? 0 : Math.max(holder, ticket) << TICKET_SHIFT | SHARED;
  }

  private long asWriter(long owner) {
    long holder = owner >>> TICKET_SHIFT;
    if (holder != ticket) {
      return hasExpired(holder) ? ticket << TICKET_SHIFT | WRITTEN : 0;
    }
    // The other readers are all earlier.
    return (owner & SHARED) == 0 || hasExpired(ticket - 1) ? (owner & ~SHARED) | WRITTEN : 0;
  }

  private boolean hasExpired(long holder) {
    if (holder >= oldest) {
      oldest = base + protocol.scheduler().head();
    }
    return holder < oldest;
  }

  /** The owner of a written word once the write is undone: the same chunk, as a reader. */
  static long undone(long owner) {
    return owner & ~(WRITTEN | SAVED_BYTES);
  }
}

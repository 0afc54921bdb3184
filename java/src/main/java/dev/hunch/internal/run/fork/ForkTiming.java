package dev.hunch.internal.run.fork;

/**
 * Estimates what a fork has saved and what its join has cost. The parent runs similar code beside
 * the fork, so each of the fork's blocks is taken to cost what one of the parent's did.
 *
 * <p>The parent writes the fields. The fork's thread reads them after {@link Fork#awaited}.
 */
final class ForkTiming {
  /** A worker may take this long to wake up. */
  private static final long LEAST_WAIT_NANOS = 2_000_000;

  private final long offeredAt = System.nanoTime();
  private final long blocksAtOffer;
  private long joinedAt;
  private long blocksBeside;

  ForkTiming(long parentBlocks) {
    this.blocksAtOffer = parentBlocks;
  }

  /** Records that the parent has reached the join. Must be called before the other methods. */
  void reachJoin(long parentBlocks) {
    joinedAt = System.nanoTime();
    blocksBeside = parentBlocks - blocksAtOffer + 1;
  }

  /** Whether the parent has waited for longer than it ran beside the fork. */
  boolean isOverdue() {
    return waitedNanos() > Math.max(LEAST_WAIT_NANOS, joinedAt - offeredAt);
  }

  /** What keeping this many blocks saves the parent, less the time since it reached the join. */
  long gainNanos(long keptBlocks) {
    double share = Math.min(1, (double) keptBlocks / blocksBeside);
    return (long) (share * (joinedAt - offeredAt)) - waitedNanos();
  }

  private long waitedNanos() {
    return System.nanoTime() - joinedAt;
  }
}

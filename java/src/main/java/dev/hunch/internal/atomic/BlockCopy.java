package dev.hunch.internal.atomic;

import org.jspecify.annotations.Nullable;

/**
 * The rewritten copy of one class of atomic block. It ends at a barrier or an exception, and the
 * unchanged block then runs instead. A copy that often ends so is rested. Thread-safe.
 */
public abstract class BlockCopy {
  /** A failure costs about as much time as this many successes save. */
  private static final int COST_OF_FAILURE = 32;

  private static final int MOST_DEBT = 8 * COST_OF_FAILURE;
  private static final int BLOCKS_PER_REST = 1024;

  /** Whether the copy calls code that uses the {@code Tx} or a Hunch array by itself. */
  final boolean sharesTx;

  // Any thread, unsynchronised: hints. Neither is written while the copy succeeds.
  private int debt;
  private int blocksToSkip;

  protected BlockCopy(boolean sharesTx) {
    this.sharesTx = sharesTx;
  }

  /** Runs iteration {@code index} of a body, and returns its result if it has one. */
  public abstract @Nullable Object run(Object body, long index, BlockBuffer buffer);

  final boolean isResting() {
    return blocksToSkip > 0;
  }

  /** Whether the next block should try the copy. One that does not counts towards its rest. */
  final boolean isDue() {
    int left = blocksToSkip;
    if (left > 0) {
      blocksToSkip = left - 1;
    }
    return left <= 0;
  }

  final void succeeded() {
    if (debt > 0) {
      debt--;
    }
  }

  final void failed() {
    debt = Math.min(debt + COST_OF_FAILURE, MOST_DEBT);
    if (debt == MOST_DEBT) {
      rest();
    }
  }

  /** Has the next blocks run unchanged. */
  public final void rest() {
    blocksToSkip = BLOCKS_PER_REST;
  }
}

package dev.hunch.internal.run.hardware;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Holds the number of the chunk that may commit, and whether the round has ended. Each has cache
 * lines to itself, since a write aborts the transactions that have read it.
 */
final class Turn {
  private static final int PADDING = 32;

  /** Written by the thread that has committed the chunk before, with release. */
  private static final int CHUNK = PADDING;

  /** Set by the thread whose turn it is, or by one that has failed outside a chunk; release. */
  private static final int ENDED = 2 * PADDING;

  private final AtomicIntegerArray cells = new AtomicIntegerArray(3 * PADDING);

  Turn() {
    // Links the store now. After a commit it must not fail, or the chunk would run again.
    passTo(0);
  }

  int get() {
    return cells.getAcquire(CHUNK);
  }

  void passTo(int chunk) {
    cells.setRelease(CHUNK, chunk);
  }

  boolean hasEnded() {
    return cells.getAcquire(ENDED) != 0;
  }

  void end() {
    cells.setRelease(ENDED, 1);
  }
}

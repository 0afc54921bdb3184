package dev.hunch.internal.protocol;

/**
 * Whether a body would run faster with owner words than with page tables, judged from chunks that
 * used page tables.
 *
 * <p>Lazy buffering slows only the threads that run ahead, but their commits are serial. Eager
 * buffering commits for nothing, but slows every thread. One model serves all calls of a body; it
 * is guarded by its own lock.
 */
public final class CostModel {
  /** What a page table adds to an access. */
  static final double LAZY_ACCESS_NANOS = 8;

  /** What an owner word adds to an access, averaged over the head and a chunk that runs ahead. */
  static final double EAGER_ACCESS_NANOS = 16;

  static final int CHUNKS_PER_VERDICT = 32;

  /** Eager chunks say nothing of the other way, so after this many it is measured again. */
  static final int EAGER_CHUNKS = 4096;

  private int chunks;
  private long accesses;
  private long workNanos;
  private long commitNanos;
  private int eagerChunksLeft;

  /** Adds a chunk: its buffered accesses, the time it ran, and the time to validate and commit. */
  public synchronized void record(long moreAccesses, long moreWork, long moreCommit, int threads) {
    accesses += moreAccesses;
    workNanos += moreWork;
    commitNanos += moreCommit;
    if (++chunks == CHUNKS_PER_VERDICT) {
      eagerChunksLeft = eagerIsFaster(threads) ? EAGER_CHUNKS : 0;
      chunks = 0;
      accesses = 0;
      workNanos = 0;
      commitNanos = 0;
    }
  }

  private boolean eagerIsFaster(int threads) {
    double work = Math.max(workNanos, 1);
    double plain = Math.max(work - LAZY_ACCESS_NANOS * accesses, 0);
    double speedUp = 1 + (threads - 1) * plain / work;
    // The head's share of the chunks, 1 / speedUp, runs in place and has nothing to commit.
    double lazy = plain / speedUp + commitNanos * (1 - 1 / speedUp);
    double eager = (plain + EAGER_ACCESS_NANOS * accesses) / threads;
    return eager < lazy;
  }

  public synchronized void countChunk() {
    eagerChunksLeft = Math.max(0, eagerChunksLeft - 1);
  }

  public synchronized boolean favoursEager() {
    return eagerChunksLeft > 0;
  }
}

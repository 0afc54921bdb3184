package dev.hunch.internal.run.window;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the iterations of a round, which are counted from zero. A worker leaves a gap before
 * its chunk, so that the caller has work of its own until that chunk is done.
 *
 * <pre>
 *   in memory | gap | chunk 0 | gap | chunk 1 | unclaimed
 *             ^ the caller                    ^ the frontier
 * </pre>
 */
final class ChunkQueue {
  private final int threads;
  private final int chunkSize;

  /**
   * The number of chunks claimed in the high half, and the frontier in the low half. Any thread, by
   * compare-and-set.
   */
  private final AtomicLong claimed;

  /** The chunks that the caller has yet to take, by number. Set by their workers; volatile. */
  private final AtomicReferenceArray<@Nullable Chunk> ring;

  /**
   * The number of chunks retired in the high half, and the caller's position in the low half.
   * Written by the caller; volatile.
   */
  private volatile long reached;

  /** The iterations before this one are in memory. Written by the caller; volatile. */
  volatile int committed;

  /** Where the round ends. Lowered by the caller; volatile. */
  private volatile int end;

  /**
   * How many iterations the caller runs while a worker runs one. Written by the caller; volatile.
   */
  volatile double gapRatio;

  /**
   * @param chunks how many the workers have between them
   * @param begun how much of the caller's first gap came before the round
   */
  ChunkQueue(int count, int chunkSize, int threads, int chunks, double gapRatio, int begun) {
    this.threads = threads;
    this.chunkSize = chunkSize;
    this.ring = new AtomicReferenceArray<>(chunks);
    this.end = count;
    this.gapRatio = gapRatio;
    // However slow the workers have been, they get an iteration.
    long gap = Math.min(Math.round(gapRatio * sizeFor(count)) - begun, count - 1);
    this.claimed = new AtomicLong(Math.max(1, gap));
  }

  private static int high(long pair) {
    return (int) (pair >>> Integer.SIZE);
  }

  private static long pair(int high, int low) {
    return (long) high << Integer.SIZE | low;
  }

  /** Near the end chunks are shorter, so that all threads finish together. */
  private int sizeFor(long work) {
    return Math.clamp((long) (work / (gapRatio + threads - 1)), 1, chunkSize);
  }

  /** Worker only: gives a free chunk the next range, unless there is none. */
  boolean claim(Chunk chunk, boolean leavesGap) {
    long seen = claimed.get();
    long caller = reached;
    int frontier = (int) seen;
    int unclaimed = end - frontier;
    if (unclaimed <= 0) {
      return false;
    }
    long pending = (long) (high(seen) - high(caller)) * chunkSize;
    long backlog = Math.max(0, frontier - (int) caller - pending);
    int size = Math.min(unclaimed, sizeFor(unclaimed + backlog));
    int gap =
        leavesGap && high(seen) >= threads - 1
            ? Math.clamp(Math.round(gapRatio * size) - backlog, 0, unclaimed - size)
            : 0;
    if (!claimed.compareAndSet(seen, pair(high(seen) + 1, frontier + gap + size))) {
      return false;
    }
    chunk.claim(frontier + gap, size);
    // This element is empty: the ring has one for each chunk, and a free chunk is not in it.
    ring.set(high(seen) % ring.length(), chunk);
    return true;
  }

  /** Whether as many chunks have run ahead as can, before the caller has begun. */
  boolean isFull() {
    long seen = claimed.get();
    for (int number = 0; number < high(seen); number++) {
      Chunk chunk = ring.get(number);
      if (chunk == null || !chunk.isDone()) {
        return false;
      }
    }
    return high(seen) == ring.length() || (int) seen >= end;
  }

  /**
   * Caller only: how far it may go from {@code next} without meeting a chunk that it has not taken.
   * Returns {@code next} itself if a worker has claimed a chunk, which the caller must {@link
   * #take} first.
   */
  int reserve(int retired, int next, int wanted) {
    long seen = claimed.get();
    if (high(seen) > retired) {
      return next;
    }
    int until = (int) Math.min((long) next + wanted, end);
    return until <= (int) seen || claimed.compareAndSet(seen, pair(retired, until)) ? until : next;
  }

  /** Caller only: the chunk with this number; null until its worker has put it in the ring. */
  @Nullable Chunk take(int number) {
    return ring.getAndSet(number % ring.length(), null);
  }

  /** Caller only: it has begun every iteration of its own before {@code next}. */
  void reach(int retired, int next) {
    reached = pair(retired, next);
  }

  /** Caller only: the round ends with what has been claimed. */
  void cutShort() {
    end = Math.min(end, (int) claimed.get());
  }

  /** Whether the caller has begun. */
  boolean isUnderWay() {
    return reached != 0;
  }

  int end() {
    return end;
  }
}

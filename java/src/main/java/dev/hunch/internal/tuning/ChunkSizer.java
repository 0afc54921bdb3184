package dev.hunch.internal.tuning;

/**
 * Chooses a body's chunk size. Long chunks spread the cost of hand-offs; short ones collide less,
 * lose less when they do, and keep their buffers in cache. Guarded by its own lock.
 */
public final class ChunkSizer {
  private static final double LONGEST_NANOS = 500_000;
  private static final double FIRST_NANOS = 40_000;
  private static final double SHORTEST_NANOS = 3_000;
  private static final double HAND_OFF_NANOS = 2_000;
  private static final double COST_IF_UNKNOWN = 100;

  /** Buffers that outgrow the core's own cache cost more than hand-offs save. */
  private static final double CACHED_BYTES = 768 << 10;

  /** A loop ends with some threads idle for up to one chunk, so it needs several for each. */
  private static final int CHUNKS_PER_THREAD = 4;

  /**
   * A loop gets up to this many times more chunks, as long as each still takes far longer than its
   * hand-off.
   */
  private static final int FINER = 4;

  private static final double FINEST_NANOS = 20_000;

  /** Fewer chunks than this say little about the rate of squashes. */
  private static final int CHUNKS_PER_DECISION = 24;

  private double nanos = FIRST_NANOS;
  private double bytesPerIteration;

  /** The most iterations that are thought to fit in the buffers. */
  private long fitting = Integer.MAX_VALUE;

  private long chunks;
  private long squashes;
  private double squashRate;

  public synchronized long size(double nanosPerIteration, long remaining, int threads) {
    double cost = Double.isNaN(nanosPerIteration) ? COST_IF_UNKNOWN : nanosPerIteration;
    long balanced = Math.ceilDiv(remaining, (long) threads * CHUNKS_PER_THREAD);
    balanced = Math.clamp((long) (FINEST_NANOS / cost), balanced / FINER, balanced);
    double cached = Math.max(CACHED_BYTES / bytesPerIteration, SHORTEST_NANOS / cost);
    return Math.max(
        1, Math.min((long) Math.min(nanos / cost, cached), Math.min(balanced, fitting)));
  }

  public synchronized void record(long size, long moreChunks, ChunkCounts counts) {
    if (counts.overflows() > 0) {
      fitting = Math.max(1, size / 4);
    } else if (size == fitting) {
      fitting += size / 8 + 1;
    }
    if (counts.speculativeIterations() > 0) {
      bytesPerIteration = (double) counts.committedBytes() / counts.speculativeIterations();
    }
    chunks += moreChunks;
    squashes += counts.squashes() - counts.overflows();
    if (chunks >= CHUNKS_PER_DECISION) {
      squashRate = (double) squashes / chunks;
      // A squash loses about half a chunk. The best length loses as much by squashes as by
      // hand-offs.
      double excess = squashRate * nanos / (2 * HAND_OFF_NANOS);
      double factor = excess > 10 ? 0.3 : excess > 1.5 ? 0.7 : excess > 0.6 ? 1 : 1.3;
      nanos = Math.clamp(nanos * factor, SHORTEST_NANOS, LONGEST_NANOS);
      chunks = 0;
      squashes = 0;
    }
  }

  /** What an iteration that runs ahead has been seen to buffer; zero until one has. */
  public synchronized double bytesPerIteration() {
    return bytesPerIteration;
  }

  /** Whether dependences between iterations are a main cost of this body. */
  public synchronized boolean squashesOften() {
    return squashRate > 0.1;
  }
}

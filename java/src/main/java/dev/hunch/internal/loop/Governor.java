package dev.hunch.internal.loop;

/**
 * Decides, by measuring both, whether a body runs sequentially or in parallel.
 *
 * <p>The faster way is the incumbent. Now and then its rival gets one short sample, since data,
 * load and the JIT all change. The time that such a probe loses, times a patience that doubles with
 * each lost probe, is how long the incumbent then runs undisturbed. So probing costs a bounded
 * share of the time, however badly the rival does.
 *
 * <p>One governor serves all calls of a body, from any thread. Its fields are guarded by its lock,
 * except where noted.
 */
final class Governor {
  private static final long SEQUENTIAL_SAMPLE_NANOS = 500_000;
  private static final long PARALLEL_SAMPLE_NANOS = 2_000_000;
  private static final long LONGEST_EPISODE_NANOS = 32_000_000;
  private static final long LONGEST_PEACE_NANOS = 400_000_000;
  private static final int PATIENCE_FOR_LONG_PROBES = 24;
  private static final int LEAST_PATIENCE = 4;
  private static final int MOST_PATIENCE = 96;

  /** A second core must buy at least this much. */
  private static final double LEAST_SPEED_UP = 1.04;

  /** Below this a loop is over before other threads could help. */
  private static final double SHORTEST_SHARED_NANOS = 30_000;

  /**
   * Parallel code starts out interpreted, a hundred times too slow. Its losses do not count until
   * it has run often enough for the JIT to take it up, or failing that long enough.
   */
  private static final long WARM_UP_CHUNKS = 4_000;

  private static final long WARM_UP_NANOS = 1_000_000_000;

  private static final int UNTIMED_CALLS = 128;

  private final Meter sequential = new Meter(SEQUENTIAL_SAMPLE_NANOS);
  private final Meter parallel = new Meter(PARALLEL_SAMPLE_NANOS);
  private boolean parallelWins;
  private boolean probing;
  private long peaceNanos;
  private long warmUpNanos;
  private long warmUpChunks;
  private int patience = LEAST_PATIENCE;

  /** Nanoseconds per iteration of the latest slice, or NaN. Written under the lock; volatile. */
  private volatile double latestCost = Double.NaN;

  /** Any caller, unsynchronised: a lost count only moves the next timing. */
  private int shortCalls;

  /** Whether this many iterations are too few to share. Takes no lock. */
  boolean isShort(long iterations) {
    return iterations * latestCost < SHORTEST_SHARED_NANOS;
  }

  /** Whether a short call should be timed all the same, in case the body has changed its pace. */
  boolean isDueForTiming() {
    return (++shortCalls & (UNTIMED_CALLS - 1)) == 0;
  }

  synchronized boolean wantsParallel() {
    return parallelWins != probing;
  }

  synchronized boolean parallelWins() {
    return parallelWins;
  }

  synchronized boolean hasCompared() {
    return !Double.isNaN(parallel.cost);
  }

  /** About how many nanoseconds one thread takes for an iteration, or NaN. */
  synchronized double cost(int threads) {
    if (Double.isNaN(latestCost)) {
      return parallel.latest;
    }
    if (isWarmingUp() && parallel.latest > latestCost) {
      return parallel.latest;
    }
    // While parallel runs win, the sequential timing may be old, or of code not yet compiled.
    return parallel.latest * threads < latestCost ? parallel.latest * threads : latestCost;
  }

  /** How many iterations make a sequential slice: enough to time, too few to delay a decision. */
  long sliceSize() {
    return Double.isNaN(latestCost) ? 1 : (long) (SEQUENTIAL_SAMPLE_NANOS / latestCost) + 1;
  }

  synchronized long episodeNanos() {
    return probing
        ? PARALLEL_SAMPLE_NANOS
        : Math.clamp(peaceNanos, PARALLEL_SAMPLE_NANOS, LONGEST_EPISODE_NANOS);
  }

  synchronized void countChunks(long chunks) {
    warmUpChunks += chunks;
  }

  synchronized void record(boolean inParallel, long iterations, long nanos) {
    Meter meter = inParallel ? parallel : sequential;
    boolean sampled = meter.add(iterations, nanos);
    if (!inParallel) {
      latestCost = meter.latest;
    } else if (isWarmingUp()) {
      warmUpNanos += nanos;
    }
    if (!sampled) {
      return;
    }
    if (inParallel == parallelWins) {
      peaceNanos -= meter.sampleNanos;
      probing |= peaceNanos <= 0 || (inParallel && parallel.cost > sequential.cost);
    } else if (probing) {
      judge(meter);
    }
  }

  private void judge(Meter rival) {
    boolean wins = parallel.cost * LEAST_SPEED_UP < sequential.cost;
    if (!wins && !parallelWins && isWarmingUp()) {
      probing = false;
      peaceNanos = Math.min(rival.sampleNanos, LONGEST_EPISODE_NANOS);
      return;
    }
    patience = wins == parallelWins ? Math.min(2 * patience, MOST_PATIENCE) : LEAST_PATIENCE;
    parallelWins = wins;
    probing = false;
    double wasted = 1 - Math.min(parallel.cost, sequential.cost) / rival.cost;
    // Even a probe that seems free disturbs caches and wakes or idles threads.
    double lossNanos = rival.sampleNanos * Math.max(wasted, 0.25) + SEQUENTIAL_SAMPLE_NANOS / 2.0;
    double longest = Math.max(LONGEST_PEACE_NANOS, PATIENCE_FOR_LONG_PROBES * lossNanos);
    peaceNanos = (long) Math.min(patience * lossNanos, longest);
  }

  private boolean isWarmingUp() {
    return warmUpNanos < WARM_UP_NANOS && warmUpChunks < WARM_UP_CHUNKS;
  }

  /** Gathers timings, over several calls if they are short, into samples of a useful length. */
  private static final class Meter {
    private final long leastNanos;
    private long iterations;
    private long nanos;

    /** Nanoseconds per iteration in the latest timing, and in the latest whole sample. */
    double latest = Double.NaN;

    double cost = Double.NaN;
    long sampleNanos;

    Meter(long leastNanos) {
      this.leastNanos = leastNanos;
    }

    /** Returns whether that completed a sample. */
    boolean add(long moreIterations, long moreNanos) {
      latest = (double) Math.max(moreNanos, 1) / moreIterations;
      iterations += moreIterations;
      nanos += moreNanos;
      if (nanos < leastNanos) {
        return false;
      }
      cost = (double) nanos / iterations;
      sampleNanos = nanos;
      iterations = 0;
      nanos = 0;
      return true;
    }
  }
}

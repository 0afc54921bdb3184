package dev.hunch.internal.tuning;

import java.util.Arrays;

/**
 * Gathers timings, over several calls if they are short, into samples of a useful length. Guarded
 * by the lock of its {@link Governor}.
 */
final class Meter {
  /** Noise only ever makes a sample slower, so the cost is the lowest of this many. */
  private static final int SAMPLES_KEPT = 3;

  private final long leastNanos;
  private final double[] costs = new double[SAMPLES_KEPT];
  private long iterations;
  private long nanos;

  /** Nanoseconds per iteration in the latest timing, or NaN. */
  double latest = Double.NaN;

  long lastSampleNanos;

  // Counted since the last restart.
  int samples;
  long sampledIterations;
  long sampledNanos;

  Meter(long leastNanos) {
    this.leastNanos = leastNanos;
    restart();
  }

  void restart() {
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    samples = 0;
    sampledIterations = 0;
    sampledNanos = 0;
  }

  /** Adds a timing, and returns whether that completed a sample. */
  boolean add(long moreIterations, long moreNanos) {
    latest = (double) Math.max(moreNanos, 1) / moreIterations;
    iterations += moreIterations;
    nanos += moreNanos;
    if (nanos < leastNanos) {
      return false;
    }
    costs[Math.floorMod(samples++, SAMPLES_KEPT)] = (double) nanos / iterations;
    lastSampleNanos = nanos;
    sampledIterations += iterations;
    sampledNanos += nanos;
    iterations = 0;
    nanos = 0;
    return true;
  }

  /** The highest of the last few costs; zero before the first sample. */
  double worstCost() {
    double worst = 0;
    for (int i = 0; i < Math.min(samples, SAMPLES_KEPT); i++) {
      worst = Math.max(worst, costs[i]);
    }
    return worst;
  }

  /** Nanoseconds per iteration; infinite before the first sample. */
  double cost() {
    double best = costs[0];
    for (double cost : costs) {
      best = Math.min(best, cost);
    }
    return best;
  }
}

package dev.hunch.internal.tuning.ranges;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the samples of one body, and decides how far to trust them. A misprediction drops them,
 * makes the next ones longer and their margins wider, and is followed by a rest. Guarded by its own
 * lock.
 */
public final class Predictor {
  private static final int MOST_SAMPLES = 1 << 13;
  private static final double LEAST_SLACK = 0.125;
  private static final int MOST_CAUTION = 4;

  /** After this many right predictions in a row, the next misprediction counts as the first. */
  private static final int RIGHT_BEFORE_RESET = 64;

  // A rest is this many times as long as the time that was lost: at first, and at most.
  private static final int LEAST_REST_FACTOR = 8;
  private static final int MOST_REST_FACTOR = 512;

  private static final int REST_FACTOR_WITHOUT_RANGES = 32;

  /** What one round's timings count for in the partitions' shares. */
  private static final double WEIGHT = 0.2;

  /**
   * The smallest partition, as a part of an equal share. A smaller one would have only edge tiles,
   * and so look slower still.
   */
  private static final double LEAST_SHARE = 0.6;

  private final Map<Long, Sample> samples = new HashMap<>();

  /** The plan that the samples are of. */
  private @Nullable Object plan;

  /** The last layout that was made from the samples. */
  private @Nullable Layout layout;

  /** Each partition's share of a round's tiles. */
  private double[] shares = {};

  /** Rises with each misprediction, and makes samples longer and margins wider. */
  private int caution;

  private int rightInARow;
  private int restFactor = LEAST_REST_FACTOR;
  private long restEnd = System.nanoTime();
  private boolean isCold;
  private int mostIterations = Integer.MAX_VALUE;

  public synchronized boolean isResting() {
    return System.nanoTime() - restEnd < 0;
  }

  /**
   * Whether it rests because a prediction was wrong or none could be made, and not because the code
   * was cold.
   */
  public synchronized boolean hasGivenUp() {
    return isResting() && !isCold;
  }

  /** The sample under a key, or null. Those of another plan are dropped. */
  public synchronized @Nullable Sample sample(Object ofPlan, long key) {
    if (!ofPlan.equals(plan) || samples.size() > MOST_SAMPLES) {
      plan = ofPlan;
      forget();
    }
    return samples.get(key);
  }

  public synchronized void remember(Object ofPlan, long key, Sample sample) {
    if (ofPlan.equals(plan)) {
      samples.put(key, sample);
    }
  }

  public synchronized @Nullable Layout lastLayout(Object ofPlan) {
    return ofPlan.equals(plan) ? layout : null;
  }

  public synchronized void remember(Object ofPlan, @Nullable Layout latest) {
    layout = ofPlan.equals(plan) ? latest : layout;
  }

  private void forget() {
    samples.clear();
    layout = null;
  }

  /** By how much to multiply the usual length of a sample. */
  public synchronized int sampleFactor() {
    return 1 << (2 * caution);
  }

  /** As {@link Ownership#withEdges} takes it. */
  public synchronized double slack() {
    return LEAST_SLACK * (1 << caution);
  }

  /** The longest round whose saved ranges and logs are thought to fit in the buffers. */
  public synchronized int mostIterations() {
    return mostIterations;
  }

  /** The first tile of each partition, such that all end together; and then {@code tiles}. */
  public synchronized int[] cuts(int tiles, int partitions) {
    if (shares.length != partitions) {
      shares = new double[partitions];
      Arrays.fill(shares, 1.0 / partitions);
    }
    int[] cuts = new int[partitions + 1];
    double before = 0;
    for (int partition = 1; partition <= partitions; partition++) {
      before += shares[partition - 1];
      long wanted = Math.round(before * tiles);
      cuts[partition] = Math.clamp(wanted, cuts[partition - 1] + 1, tiles - partitions + partition);
    }
    return cuts;
  }

  public synchronized void predictedRight() {
    if (++rightInARow == RIGHT_BEFORE_RESET) {
      restFactor = LEAST_REST_FACTOR;
      caution = Math.min(caution, 1);
      mostIterations = (int) Math.min(Integer.MAX_VALUE, 2L * mostIterations);
    }
  }

  /**
   * Moves the partitions' shares towards their speeds: for each, its iterations over the time until
   * it ended.
   */
  public synchronized void balance(double[] speeds) {
    double sum = 0;
    for (double speed : speeds) {
      sum += speed;
    }
    double total = 0;
    for (int i = 0; i < shares.length && shares.length == speeds.length; i++) {
      // A thread that has lost its core for a moment says little about the next round.
      shares[i] +=
          WEIGHT * (Math.clamp(speeds[i] / sum, 0.8 * shares[i], 1.25 * shares[i]) - shares[i]);
      shares[i] = Math.max(shares[i], LEAST_SHARE / shares.length);
      total += shares[i];
    }
    for (int i = 0; total > 0 && i < shares.length; i++) {
      shares[i] /= total;
    }
  }

  public synchronized void mispredicted(long lostNanos) {
    caution = Math.min(caution + 1, MOST_CAUTION);
    rest(lostNanos);
  }

  /**
   * Counts samples that showed no ranges worth owning. The data may change, so they are dropped.
   */
  public synchronized void foundNoRanges(long lostNanos) {
    caution = Math.max(caution - 1, 0);
    restFactor = Math.max(restFactor, REST_FACTOR_WITHOUT_RANGES);
    rest(lostNanos);
  }

  /** Counts a round of so many iterations that lacked room. */
  public synchronized void overflowed(int iterations, long lostNanos) {
    mostIterations = iterations / 2;
    rightInARow = 0;
    restEnd = System.nanoTime() + LEAST_REST_FACTOR * lostNanos;
  }

  /**
   * Counts a run that was stopped as too slow. The rest gives the JIT time, and is longer after
   * each such run.
   */
  public synchronized void ranCold(long lostNanos) {
    isCold = true;
    restEnd = System.nanoTime() + restFactor * lostNanos / 2;
    restFactor = Math.min(restFactor + restFactor / 2, MOST_REST_FACTOR);
  }

  private void rest(long lostNanos) {
    forget();
    isCold = false;
    rightInARow = 0;
    restEnd = System.nanoTime() + restFactor * lostNanos;
    restFactor = Math.min(2 * restFactor, MOST_REST_FACTOR);
  }
}

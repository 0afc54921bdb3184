package dev.hunch.internal.tuning;

/**
 * Decides, by measuring both, whether rounds run in the ordinary way or in an alternative one.
 *
 * <p>A machine's speed varies by more than the two differ, so a trial of the slower way is compared
 * only with the sample just before it. Guarded by its own lock.
 */
public final class VariantTimer {
  private static final long SAMPLE_NANOS = 2_000_000;

  // One sample in a period is a trial. The period doubles with each trial that loses.
  private static final int SHORTEST_PERIOD = 2;
  private static final int LONGEST_PERIOD = 64;

  private static final int FAVOURED_PERIOD = 16;

  /** No trial counts for more than this share of a gain or a loss. */
  private static final double MOST_GAIN = 0.2;

  private static final double LEAST_GAIN = 0.02;
  private static final double WEIGHT = 0.3;

  private final Meter usual = new Meter(SAMPLE_NANOS);
  private final Meter trial = new Meter(SAMPLE_NANOS);

  /** The share of the time that the alternative saves, on average over the latest trials. */
  private double gain;

  private int period = SHORTEST_PERIOD;

  private boolean alternativeWins() {
    return gain > LEAST_GAIN;
  }

  public synchronized boolean wantsAlternative() {
    return alternativeWins() != (usual.samples >= period);
  }

  /** Counts a round whose code was compiled. */
  public synchronized void record(boolean ranAlternative, long iterations, long nanos) {
    if (ranAlternative == alternativeWins()) {
      var _ = usual.add(iterations, nanos);
    } else if (trial.add(iterations, nanos) && usual.samples > 0) {
      double saved =
          1 - (ranAlternative ? trial.latest / usual.latest : usual.latest / trial.latest);
      gain += WEIGHT * (Math.clamp(saved, -MOST_GAIN, MOST_GAIN) - gain);
      // A trial that wins is soon repeated.
      boolean hasWon = (saved > 0) == ranAlternative;
      period = hasWon ? SHORTEST_PERIOD : Math.min(LONGEST_PERIOD, 2 * period);
      usual.restart();
    }
  }

  /** Makes the alternative the winner, until trials show otherwise. */
  public synchronized void favourAlternative() {
    gain = MOST_GAIN;
    period = FAVOURED_PERIOD;
    usual.restart();
  }
}

package dev.hunch.internal.tuning;

/**
 * Decides, by measuring both, whether the caller runs the unchanged body or the copy beside the
 * workers. The unchanged body is faster. But one that writes a field in each iteration, such as a
 * sum, takes that cache line from workers that read its neighbours.
 *
 * <p>A machine changes its pace by more than the two differ, so a trial of the other way is held
 * only against the sample just before it. Guarded by its own lock.
 */
public final class HeadChoice {
  private static final long SAMPLE_NANOS = 2_000_000;

  // One sample in so many is a trial: at first, and at the least.
  private static final int SHORTEST_PERIOD = 2;
  private static final int LONGEST_PERIOD = 64;

  /** No trial counts for more than this share of a gain or a loss. */
  private static final double MOST_GAIN = 0.2;

  private static final double LEAST_GAIN = 0.02;
  private static final double WEIGHT = 0.3;

  private final Meter usual = new Meter(SAMPLE_NANOS);
  private final Meter trial = new Meter(SAMPLE_NANOS);
  private final Lead besideOriginal = new Lead();
  private final Lead besideCopy = new Lead();

  /** The share of the time that the copy saves, on average over the latest trials. */
  private double gain;

  private int period = SHORTEST_PERIOD;

  private boolean copyWins() {
    return gain > LEAST_GAIN;
  }

  public synchronized boolean wantsCopy() {
    return copyWins() != (usual.samples >= period);
  }

  /** For a round in which the copy was compiled. */
  public synchronized void record(boolean ranCopy, long iterations, long nanos) {
    if (ranCopy == copyWins()) {
      var _ = usual.add(iterations, nanos);
    } else if (trial.add(iterations, nanos) && usual.samples > 0) {
      double saved = 1 - (ranCopy ? trial.latest / usual.latest : usual.latest / trial.latest);
      gain += WEIGHT * (Math.clamp(saved, -MOST_GAIN, MOST_GAIN) - gain);
      // A trial that wins is soon repeated.
      boolean hasWon = (saved > 0) == ranCopy;
      period = hasWon ? SHORTEST_PERIOD : Math.min(LONGEST_PERIOD, 2 * period);
      usual.restart();
    }
  }

  public Lead lead(boolean runsCopy) {
    return runsCopy ? besideCopy : besideOriginal;
  }
}

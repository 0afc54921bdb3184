package dev.hunch.internal.tuning;

/**
 * Learns the gap ratio: how many iterations the caller should run for each that a worker runs, so
 * that a chunk is done when the caller reaches it. Any caller writes it, unsynchronised: a hint.
 */
public final class GapSizer {
  private static final double MOST_RATIO = 16;

  /** The first ratio is high, since a new copy is not compiled yet. */
  private static final double FIRST_RATIO = 3;

  /** A late chunk holds up the caller, while an early one costs nothing. */
  private static final double MARGIN = 1.15;

  /** A timing of this length replaces all earlier ones. */
  private static final double MEMORY_NANOS = 2_000_000;

  private static final double LEAST_WEIGHT = 0.125;

  private double ratio = FIRST_RATIO;

  public double ratio() {
    return ratio;
  }

  /**
   * Counts a chunk that took a worker {@code nanos}, and would have taken the caller {@code
   * callerNanos}. Returns the new ratio.
   */
  public double recordChunk(long nanos, double callerNanos) {
    double weight = Math.clamp(callerNanos / MEMORY_NANOS, LEAST_WEIGHT, 1);
    ratio += weight * (Math.clamp(MARGIN * (double) nanos / callerNanos, 1, MOST_RATIO) - ratio);
    return ratio;
  }

  /** Counts a chunk that the caller gave up waiting for, and returns the new ratio. */
  public double recordDrop() {
    ratio = Math.min(MOST_RATIO, 1.5 * ratio);
    return ratio;
  }
}

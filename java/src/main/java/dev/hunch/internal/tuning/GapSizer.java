package dev.hunch.internal.tuning;

/**
 * Learns how many iterations the caller should run beside each of a worker's, so that a chunk is
 * done when the caller comes to it. Any caller, unsynchronised: a hint.
 */
public final class GapSizer {
  private static final double MOST = 16;

  /** A new copy is not compiled yet. */
  private static final double FIRST = 3;

  /** A late chunk holds up the caller, while an early one costs nothing. */
  private static final double MARGIN = 1.15;

  /** A timing of this length outweighs all before it. */
  private static final double MEMORY_NANOS = 2_000_000;

  private static final double LEAST_WEIGHT = 0.125;

  private double value = FIRST;

  public double value() {
    return value;
  }

  /** Counts a chunk that took a worker {@code nanos}, and would have taken the caller so long. */
  public double after(long nanos, double callerNanos) {
    double weight = Math.clamp(callerNanos / MEMORY_NANOS, LEAST_WEIGHT, 1);
    value += weight * (Math.clamp(MARGIN * (double) nanos / callerNanos, 1, MOST) - value);
    return value;
  }

  /** Counts a chunk that the caller gave up waiting for. */
  public double afterDrop() {
    value = Math.min(MOST, 1.5 * value);
    return value;
  }
}

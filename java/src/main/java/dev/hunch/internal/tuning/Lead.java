package dev.hunch.internal.tuning;

/**
 * Learns how many iterations the caller runs in the time that a worker takes for one, so that a
 * chunk is usually done when the caller comes to it. Any caller, unsynchronised: a hint.
 */
public final class Lead {
  private static final double MOST = 16;

  /** Above this the copy is taken not to be compiled yet. */
  private static final double COLD = 3;

  // These balance where about one chunk in seven is late.
  private static final double AFTER_LATE = 1.25;
  private static final double AFTER_EARLY = 0.965;

  private double value = COLD;

  public double value() {
    return value;
  }

  /** Counts a chunk that the caller has come to, and returns the new value. */
  public double after(boolean wasDone) {
    value = Math.clamp(value * (wasDone ? AFTER_EARLY : AFTER_LATE), 1, MOST);
    return value;
  }

  public boolean isCold() {
    return value > COLD;
  }
}

package dev.hunch.internal.run.fork;

/** Spaces out readings of the clock, for calls that may be nanoseconds apart. For one thread. */
final class SampledClock {
  private static final long TICK_NANOS = 200_000;
  private static final int LONGEST_STRIDE = 1 << 12;

  private int stride = 1;
  private int callsToTick;
  private long last;

  SampledClock(long now) {
    this.last = now;
  }

  /** Counts a call, and says whether it should {@link #tick}. */
  boolean isDue() {
    return --callsToTick < 0;
  }

  /** Returns the time since the last tick. */
  long tick(long now) {
    long passed = now - last;
    last = now;
    stride = passed < TICK_NANOS ? Math.min(2 * stride, LONGEST_STRIDE) : Math.max(stride / 4, 1);
    callsToTick = stride - 1;
    return passed;
  }
}

package dev.hunch.internal.tuning;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Says when a body may first be copied. Making its copies and compiling them takes another core
 * some tenths of a second, and delays the compilation of the program's own loops. So only a body
 * that takes a good part of the program's time gets a permit, and the next body waits until that
 * copy has been compiled.
 *
 * <p>Any caller writes its fields, unsynchronised: they are hints.
 */
public final class CopyThrottle {
  /** An iteration that takes less cannot pay for logging and replaying even one write. */
  private static final double LIGHTEST_NANOS = 8;

  /** The longest that a light body must run slowly before it is no longer taken to be light. */
  private static final long LONGEST_LIGHT_NANOS = 1_000_000_000;

  /** The credit that a body needs: its time in order, less a share of the other bodies' time. */
  private static final double WORTH_COPYING_NANOS = 100_000_000;

  private static final double SHARE_OF_OTHERS = 0.2;

  /**
   * The longest that other bodies wait for a copy that stays cold, before it is divided by the
   * number of cores.
   */
  private static final long LONGEST_TURN_NANOS = 8_000_000_000L;

  /** Other bodies wait no longer than this for a body that has stopped running. */
  private static final long IDLE_NANOS = 100_000_000;

  /** The time of all timed slices and episodes in this JVM. Any caller, atomically. */
  private static final AtomicLong ALL_NANOS = new AtomicLong();

  /**
   * When the next permit may be given, measured in {@link #ALL_NANOS}. Any caller; volatile, and a
   * hint.
   */
  private static volatile long nextPermit;

  private double credit;
  private long seenNanos = ALL_NANOS.get();
  private boolean hasPermit;

  /** Its time in light iterations, less its later time in others. */
  private long lightNanos;

  /** The time of the other bodies since it last had enough credit. */
  private long outrunNanos;

  /** Until when other bodies wait for this one. */
  private long turnEnd;

  /**
   * Counts a slice or an episode of its body.
   *
   * @param cost the nanoseconds of an iteration in order, or NaN
   */
  public void ran(long nanos, double cost) {
    long all = ALL_NANOS.addAndGet(nanos);
    long others = all - nanos - seenNanos;
    credit = Math.max(0, credit - SHARE_OF_OTHERS * (double) others) + (double) nanos;
    outrunNanos = credit < WORTH_COPYING_NANOS ? outrunNanos + others : 0;
    lightNanos =
        Math.clamp(lightNanos + (cost < LIGHTEST_NANOS ? nanos : -nanos), 0, LONGEST_LIGHT_NANOS);
    seenNanos = all;
    if (all < turnEnd) {
      nextPermit = all + IDLE_NANOS;
    }
  }

  /**
   * Whether its iterations are too light to pay for buffers. A spell of noise does not change that,
   * or it would start the costly warm-up of a copy that cannot win.
   */
  public boolean isLight() {
    return lightNanos > 0;
  }

  /** Whether the body has long lacked a permit because other bodies take most of the time. */
  public boolean isMinor() {
    return !hasPermit && SHARE_OF_OTHERS * (double) outrunNanos > 2 * WORTH_COPYING_NANOS;
  }

  /** Whether the body may be copied. Takes the permit if it is due. */
  public boolean hasPermit() {
    if (!hasPermit && credit >= WORTH_COPYING_NANOS && seenNanos >= nextPermit) {
      hasPermit = true;
      turnEnd = seenNanos + LONGEST_TURN_NANOS / Runtime.getRuntime().availableProcessors();
      nextPermit = seenNanos + IDLE_NANOS;
    }
    return hasPermit;
  }

  /** Lets the next body go: this one's copy has been compiled, or there will be none. */
  public void endTurn() {
    turnEnd = 0;
  }
}

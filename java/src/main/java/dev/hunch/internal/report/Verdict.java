package dev.hunch.internal.report;

import java.util.Locale;

/** Says whether a call was faster than the plain loop, by the times that were measured. */
final class Verdict {
  /** Less than this is within the noise. */
  private static final double LEAST_GAIN = 1.05;

  private Verdict() {}

  static String on(RunStats stats) {
    double speedUp = stats.speedUp();
    if (stats.limit.equals(Limits.NEW)) {
      return "no verdict yet: the body is still warming up";
    }
    if (speedUp >= LEAST_GAIN) {
      return timesPlain(speedUp);
    }
    if (Double.isNaN(speedUp) && stats.speculativeIterations > 0) {
      return "no verdict: this body has not been timed in order";
    }
    if (stats.recentSpeedUp >= LEAST_GAIN) {
      return "no gain in this call, but lately " + timesPlain(stats.recentSpeedUp);
    }
    return "no gain: leave this loop plain";
  }

  /**
   * A call's limit. The scheduler names one, but only the call's time shows whether running ahead
   * paid.
   */
  static String limitOf(RunStats stats) {
    if (!stats.limit.equals(Limits.THREADS) || !(stats.speedUp() < LEAST_GAIN)) {
      return stats.limit;
    }
    return stats.parallelNanos == 0 ? Limits.IN_ORDER : Limits.SLOW_CALL;
  }

  static String limitOverAll(RunStats latest, double speedUp) {
    return latest.limit.equals(Limits.THREADS) && speedUp < LEAST_GAIN
        ? Limits.UNPAID_WARM_UP
        : latest.limit;
  }

  private static String timesPlain(double speedUp) {
    return String.format(Locale.ROOT, "%.1f times the plain loop", speedUp);
  }
}

package dev.hunch.bench.report;

import java.util.Locale;

/** Formats ratios of speeds. */
final class Ratios {
  private Ratios() {}

  static String format(double ratio) {
    return String.format(Locale.ROOT, ratio < 0.1 ? "%.2g×" : "%.2f×", ratio);
  }

  /** A ratio that prints as 1.00 does not count as a loss. */
  static boolean isLoss(double ratio) {
    return ratio < 0.995;
  }
}

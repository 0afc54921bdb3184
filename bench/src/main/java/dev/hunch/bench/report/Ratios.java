package dev.hunch.bench.report;

import java.util.Locale;

/** How a ratio of speeds is shown. */
final class Ratios {
  private Ratios() {}

  static String format(double ratio) {
    return String.format(Locale.ROOT, ratio < 0.1 ? "%.2g×" : "%.2f×", ratio);
  }

  /** What prints as 1.00 is no loss. */
  static boolean isLoss(double ratio) {
    return ratio < 0.995;
  }
}

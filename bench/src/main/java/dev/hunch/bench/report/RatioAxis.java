package dev.hunch.bench.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A logarithmic axis around 1, so that half the speed lies as far to the left as twice the speed
 * does to the right. It runs between two powers of two, and always covers 0.5 to 2.
 */
record RatioAxis(int lowestPower, int highestPower, double left, double width) {
  private static final int MOST_INTERVALS = 8;

  static RatioAxis covering(DoubleStream ratios, double left, double width) {
    var powers =
        DoubleStream.concat(ratios.map(RatioAxis::log2), DoubleStream.of(-1, 1))
            .summaryStatistics();
    return new RatioAxis(
        (int) Math.floor(powers.getMin()), (int) Math.ceil(powers.getMax()), left, width);
  }

  double x(double ratio) {
    return left + width * (log2(ratio) - lowestPower) / (highestPower - lowestPower);
  }

  /** Returns the powers of two that get a line; 0 is always among them. */
  List<Integer> ticks() {
    int step = Math.ceilDiv(highestPower - lowestPower, MOST_INTERVALS);
    return IntStream.rangeClosed(lowestPower, highestPower)
        .filter(power -> power % step == 0)
        .boxed()
        .toList();
  }

  private static double log2(double ratio) {
    return Math.log(ratio) / Math.log(2);
  }
}

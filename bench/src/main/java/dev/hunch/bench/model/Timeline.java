package dev.hunch.bench.model;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** Where the head's time goes in a modelled run. Since there is always one head, it adds up. */
final class Timeline {
  /** Threads that do useful work for this share of the time are themselves the limit. */
  private static final double BUSY = 0.8;

  private final Map<Limit, Double> spent = new EnumMap<>(Limit.class);

  /** The work of all threads that was kept, as it would cost without help. */
  private double useful;

  void spend(Limit cause, double nanos) {
    spent.merge(cause, nanos, Double::sum);
  }

  void keep(double nanos) {
    useful += nanos;
  }

  /** Appends a loop, cut to {@code nanos} if the governor found a faster way to run it. */
  void append(Timeline loop, double nanos) {
    loop.spent.forEach((cause, part) -> spend(cause, part * nanos / loop.nanos()));
    useful += nanos < loop.nanos() ? nanos : loop.useful;
  }

  double nanos() {
    return spent.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  Limit limit(int cores) {
    return useful >= BUSY * cores * nanos()
        ? Limit.CORES
        : Collections.max(spent.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}

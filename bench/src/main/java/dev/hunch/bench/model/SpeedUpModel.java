package dev.hunch.bench.model;

import dev.hunch.bench.loops.harness.Result;
import dev.hunch.bench.loops.harness.Runs;
import dev.hunch.bench.loops.harness.VersionKind;

/**
 * Predicts one workload's speed-up on more cores. The time in order stays the same. Parallel
 * episodes take their work divided by the cores, or their span if that is longer. All times are
 * shares of the measured time.
 *
 * <p>{@link ModelSummary} prints the costs that the model leaves out. It also ignores that
 * conflicts grow as more threads run further ahead. In the other direction, it counts waiting as
 * work, and ignores that idle threads share a large commit in a loop through views. Under {@code
 * hunch.governor=off} even a recurrence runs in episodes, and the model mistakes the caller's work
 * there for shared work.
 *
 * @param measured the speed-up over the plain loop on {@link #THREADS} threads
 * @param parallel the time in parallel episodes
 * @param serial the time in their serial steps
 */
record SpeedUpModel(String name, double measured, double parallel, double serial) {
  static final int THREADS = 2;

  static SpeedUpModel of(Result result) {
    Runs runs = result.of(VersionKind.HUNCH);
    return new SpeedUpModel(
        result.name(),
        result.speedUp(VersionKind.HUNCH, VersionKind.PLAIN),
        runs.shareParallel(),
        runs.shareSerial());
  }

  double inOrder() {
    return 1 - parallel;
  }

  double speedUp(int cores) {
    return measured / (inOrder() + Math.max(work() / cores, span(cores)));
  }

  Limit limit(int cores) {
    double shared = work() / cores;
    if (inOrder() > Math.max(shared, span(cores))) {
      return Limit.IN_ORDER;
    }
    return span(cores) > shared ? Limit.SERIAL : Limit.CORES;
  }

  private double work() {
    return THREADS * parallel;
  }

  /** All threads but one run ahead, so more threads leave more to validate and commit. */
  private double span(int cores) {
    return serial * shareAhead(cores) / shareAhead(THREADS);
  }

  private static double shareAhead(int cores) {
    return (cores - 1.0) / cores;
  }
}

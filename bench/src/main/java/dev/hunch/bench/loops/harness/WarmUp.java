package dev.hunch.bench.loops.harness;

import dev.hunch.internal.report.Limits;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Warms one workload and then measures it. Unless the user gives a time, the workload is warm once
 * two intervals in a row show none of the {@link Signs}. One that reaches its bound first is
 * measured anyway, and gets a note.
 */
public final class WarmUp {
  public static final String NOTES_TITLE = "Timed while still warming up; try a longer --warm-up";

  /** All workloads of a run share this much, so that the default ones take about a minute. */
  private static final Duration TOTAL_BUDGET = Duration.ofSeconds(45);

  private static final Duration LEAST_BOUND = Duration.ofSeconds(3);
  private static final Duration MOST_BOUND = Duration.ofSeconds(10);

  /** All versions run in this phase. After it only Hunch's runs, which takes far longer to warm. */
  private static final Duration FIRST_PHASE = Duration.ofMillis(240);

  private static final Duration INTERVAL = Duration.ofMillis(150);

  /** The JIT counts a compilation only once it ends, so one steady interval is not enough. */
  private static final int STEADY_INTERVALS = 2;

  private static final double QUIET_JIT_SHARE = 0.15;
  private static final double STEADY_RATIO = 0.95;

  private final Comparison comparison;
  private final LongSupplier compiledNanos;
  private final @Nullable Duration fixed;
  private final Duration bound;

  private long spentNanos;

  /** The least median of any interval so far. */
  private double leastNanos = Double.POSITIVE_INFINITY;

  /** The signs of warming up in one interval. */
  record Signs(String reason, double jitShare, double medianNanos, double leastBefore) {
    /**
     * Returns why the loop is not yet warm. Noise only slows a run, so only falling times count.
     */
    Optional<String> stillWarming() {
      if (reason.startsWith(Limits.NEW)) {
        return Optional.of("Hunch was still analysing and timing the body");
      }
      if (jitShare > QUIET_JIT_SHARE) {
        return Optional.of("the JIT was still compiling");
      }
      return medianNanos < STEADY_RATIO * leastBefore
          ? Optional.of("its times were still falling")
          : Optional.empty();
    }
  }

  /**
   * @param fixed how long to warm the workload; null for until it is warm
   * @param workloads how many there are in the run
   */
  WarmUp(Comparison comparison, @Nullable Duration fixed, int workloads) {
    this(comparison, fixed, boundFor(workloads), WarmUp::compiledNanos);
  }

  WarmUp(
      Comparison comparison, @Nullable Duration fixed, Duration bound, LongSupplier compiledNanos) {
    this.comparison = comparison;
    this.fixed = fixed;
    this.bound = bound;
    this.compiledNanos = compiledNanos;
  }

  static Duration boundFor(int workloads) {
    return Duration.ofNanos(
        Math.clamp(
            TOTAL_BUDGET.toNanos() / workloads, LEAST_BOUND.toNanos(), MOST_BOUND.toNanos()));
  }

  /** Returns the sign of each workload that was timed while still warming up. */
  public static Map<String, String> notes(List<Result> results) {
    Map<String, String> notes = new LinkedHashMap<>();
    results.forEach(
        result -> result.stillWarming().ifPresent(why -> notes.put(result.name(), why)));
    return notes;
  }

  void run() {
    if (fixed != null) {
      comparison.warmUp(fixed);
      return;
    }
    long began = System.nanoTime();
    comparison.warmUp(FIRST_PHASE);
    for (int steady = 0;
        steady < STEADY_INTERVALS && System.nanoTime() - began < bound.toNanos(); ) {
      steady = watch(comparison::runHunch, INTERVAL).stillWarming().isEmpty() ? steady + 1 : 0;
    }
    spentNanos = System.nanoTime() - began;
  }

  /**
   * Warming the later workloads may have made the JIT recompile shared code. So timed rounds that
   * show a sign of warming up count as warm-up and are repeated, unless the user fixed the time.
   */
  Result measure(Duration time) {
    while (true) {
      long began = System.nanoTime();
      Result result = watch(comparison::measure, time);
      Optional<String> stillWarming = result.stillWarming();
      if (stillWarming.isEmpty() || fixed != null) {
        return result;
      }
      spentNanos += System.nanoTime() - began;
      if (spentNanos >= bound.toNanos()) {
        return result.withStillWarming(
            stillWarming.map(
                why -> "%s at the bound of %.1f s".formatted(why, bound.toMillis() / 1e3)));
      }
    }
  }

  private Result watch(Function<Duration, Result> rounds, Duration time) {
    long compiledBefore = compiledNanos.getAsLong();
    long began = System.nanoTime();
    Result result = rounds.apply(time);
    double jitShare =
        (double) (compiledNanos.getAsLong() - compiledBefore) / (System.nanoTime() - began);
    Runs runs = result.of(VersionKind.HUNCH);
    double median = runs.medianNanos();
    // A warm-up of fixed length leaves no earlier time to compare with.
    Signs signs = new Signs(runs.reason(), jitShare, median, fixed != null ? median : leastNanos);
    leastNanos = Math.min(leastNanos, median);
    return result.withStillWarming(signs.stillWarming());
  }

  private static long compiledNanos() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit != null && jit.isCompilationTimeMonitoringSupported()
        ? Duration.ofMillis(jit.getTotalCompilationTime()).toNanos()
        : 0;
  }
}

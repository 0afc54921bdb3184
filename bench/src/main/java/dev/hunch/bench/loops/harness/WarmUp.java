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

/** Warms one workload, for a given time or until it is seen to be warm, and then measures it. */
public final class WarmUp {
  public static final String NOTES_TITLE = "Timed while still warming up; try a longer --warm-up";

  /** All workloads of a run share this much, so that the default ones take about a minute. */
  private static final Duration ALLOWANCE = Duration.ofSeconds(45);

  private static final Duration LEAST_BOUND = Duration.ofSeconds(3);
  private static final Duration MOST_BOUND = Duration.ofSeconds(10);

  /** Every version runs at first, and after that only Hunch's, which takes far longer to warm. */
  private static final Duration OPENING = Duration.ofMillis(240);

  private static final Duration STRETCH = Duration.ofMillis(150);

  /** The JIT counts a compilation only once it ends, so one calm stretch says little. */
  private static final int CALM_STRETCHES = 2;

  private static final double QUIET_JIT_SHARE = 0.15;
  private static final double STEADY_RATIO = 0.95;

  private final Comparison comparison;
  private final LongSupplier compiledNanos;
  private final @Nullable Duration fixed;
  private final Duration bound;

  private long spentNanos;

  /** The least median of any stretch so far. */
  private double leastNanos = Double.POSITIVE_INFINITY;

  /** What a stretch of runs showed. */
  record Signs(String reason, double jitShare, double medianNanos, double leastBefore) {
    /** Why the loop is not yet warm. Noise only slows a run, so only falling times count. */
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
   * @param fixed how long to warm it; null to go by what is seen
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
        Math.clamp(ALLOWANCE.toNanos() / workloads, LEAST_BOUND.toNanos(), MOST_BOUND.toNanos()));
  }

  /** Why each workload that was timed too early was not warm. */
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
    comparison.warmUp(OPENING);
    for (int calm = 0; calm < CALM_STRETCHES && System.nanoTime() - began < bound.toNanos(); ) {
      calm = watch(comparison::runHunch, STRETCH).stillWarming().isEmpty() ? calm + 1 : 0;
    }
    spentNanos = System.nanoTime() - began;
  }

  /**
   * The workloads warmed since this one may have had shared code compiled again. So the timed
   * rounds are watched too, and count as more warm-up unless they are calm.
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

  private Result watch(Function<Duration, Result> stretch, Duration time) {
    long compiledBefore = compiledNanos.getAsLong();
    long began = System.nanoTime();
    Result result = stretch.apply(time);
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

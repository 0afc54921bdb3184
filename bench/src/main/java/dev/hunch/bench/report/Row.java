package dev.hunch.bench.report;

import static dev.hunch.bench.loops.harness.VersionKind.HUNCH;
import static dev.hunch.bench.loops.harness.VersionKind.PARALLEL;
import static dev.hunch.bench.loops.harness.VersionKind.PLAIN;
import static dev.hunch.bench.loops.harness.VersionKind.SEGMENT;
import static java.util.stream.Collectors.joining;

import dev.hunch.bench.loops.harness.Result;
import dev.hunch.bench.loops.harness.Runs;
import dev.hunch.bench.loops.harness.VersionKind;
import org.jspecify.annotations.Nullable;

/**
 * One workload's figures. The components are the columns of the CSV and the keys of the JSON. Times
 * are medians. A ratio {@code aOverB} is above 1 if a is the faster. The figures of a version that
 * the workload lacks are null.
 *
 * @param shareAhead the share of iterations that ran ahead and were kept, from 0 to 1
 * @param bufferBytes the most buffer memory that any run held
 * @param difference the first wrong element of each version that must be exact; empty if none
 * @param reason {@code Report.reason()} of the last run
 */
record Row(
    String workload,
    String input,
    @Nullable Double plainNanos,
    @Nullable Double segmentNanos,
    @Nullable Double parallelNanos,
    @Nullable Double hunchNanos,
    @Nullable Double parallelOverPlain,
    @Nullable Double hunchOverPlain,
    @Nullable Double hunchOverSegment,
    @Nullable Double hunchOverParallel,
    double shareAhead,
    double squashesPerRun,
    long bufferBytes,
    @Nullable Boolean parallelIdentical,
    boolean identical,
    String difference,
    String reason) {

  static Row of(Result result) {
    Runs hunch = result.of(HUNCH);
    return new Row(
        result.name(),
        result.input(),
        nanos(result, PLAIN),
        nanos(result, SEGMENT),
        nanos(result, PARALLEL),
        nanos(result, HUNCH),
        speedUp(result, PARALLEL, PLAIN),
        speedUp(result, HUNCH, PLAIN),
        speedUp(result, HUNCH, SEGMENT),
        speedUp(result, HUNCH, PARALLEL),
        hunch.shareAhead(),
        hunch.squashesPerRun(),
        hunch.bufferBytes(),
        result.has(PARALLEL) ? !result.differences().containsKey(PARALLEL) : null,
        result.identical(),
        result.differences().entrySet().stream()
            .filter(difference -> difference.getKey().mustBeExact())
            .map(difference -> difference.getKey().label() + ": " + difference.getValue())
            .collect(joining("; ")),
        hunch.reason());
  }

  private static @Nullable Double nanos(Result result, VersionKind kind) {
    return result.has(kind) ? result.of(kind).medianNanos() : null;
  }

  /** A loop that is shorter than the clock's tick has no ratio either. */
  private static @Nullable Double speedUp(Result result, VersionKind kind, VersionKind baseline) {
    if (!result.has(kind) || !result.has(baseline)) {
      return null;
    }
    double ratio = result.speedUp(kind, baseline);
    return ratio > 0 && Double.isFinite(ratio) ? ratio : null;
  }
}

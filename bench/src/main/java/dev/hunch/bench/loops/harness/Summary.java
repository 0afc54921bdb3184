package dev.hunch.bench.loops.harness;

import static dev.hunch.bench.loops.harness.VersionKind.HUNCH;
import static dev.hunch.bench.loops.harness.VersionKind.PARALLEL;
import static dev.hunch.bench.loops.harness.VersionKind.PLAIN;
import static dev.hunch.bench.loops.harness.VersionKind.SEGMENT;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.loops.Catalog;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Formats the output of the {@link LoopsCommand}: the table, and the notes under it. */
final class Summary {
  /** A speed-up below this is within the noise. */
  private static final double LEAST_GAIN = 1.05;

  private static final String ABSENT = "-";

  private static final List<Column<Result>> COLUMNS =
      List.of(
          Column.text("workload", Result::name),
          Column.number("plain", result -> time(result, PLAIN)),
          Column.number("hand-parallel", result -> time(result, PARALLEL)),
          Column.number("speed-up", result -> speedUp(result, PARALLEL, PLAIN)),
          Column.text("bits", Summary::handParallelBits),
          Column.number("Hunch", result -> time(result, HUNCH)),
          Column.number("speed-up", result -> speedUp(result, HUNCH, PLAIN)),
          Column.number("ahead", result -> "%.0f%%".formatted(100 * result.of(HUNCH).shareAhead())),
          Column.number("squashes", result -> "%,.1f".formatted(result.of(HUNCH).squashesPerRun())),
          Column.text("result", result -> result.identical() ? "identical" : "DIFFERENT"));

  private Summary() {}

  static String heading(String source, int threads, String protocol) {
    return "%s: %d thread%s, protocol %s, Java %s"
        .formatted(
            source, threads, threads == 1 ? "" : "s", protocol, System.getProperty("java.version"));
  }

  /** {@code skipped} gives the reason for each workload that did not run. */
  static String of(String heading, List<Result> results, Map<String, String> skipped) {
    var page = new Page();
    page.line(heading);
    if (!results.isEmpty()) {
      page.paragraph(Table.lines(COLUMNS, results));
      suiteMean(results).ifPresent(page::line);
    }
    page.notes("Inputs", inputs(results));
    page.notes("Against the plain loop on a MemorySegment", segmentBaselines(results));
    page.notes("No gain", reasons(results));
    page.notes(WarmUp.NOTES_TITLE, WarmUp.notes(results));
    page.notes("Skipped", skipped);
    page.notes("Different from the plain loop", differences(results));
    return page.toString();
  }

  /** Names the workloads that share an input together. */
  static Map<String, String> inputs(List<Result> results) {
    Map<String, String> namesByInput = new LinkedHashMap<>();
    results.forEach(
        result -> namesByInput.merge(result.input(), result.name(), (a, b) -> a + ", " + b));
    Map<String, String> notes = new LinkedHashMap<>();
    namesByInput.forEach((input, names) -> notes.put(names, input));
    return notes;
  }

  /**
   * Is empty unless the whole suite ran, because a mean over a part cannot be compared with the
   * paper's.
   */
  private static Optional<String> suiteMean(List<Result> results) {
    List<Result> suite =
        results.stream().filter(result -> Catalog.SUITE.contains(result.name())).toList();
    if (suite.size() < Catalog.SUITE.size()) {
      return Optional.empty();
    }
    return Optional.of(
        "Geometric mean of the suite, Hunch relative to hand-parallel: %.2fx; to plain: %.2fx"
            .formatted(meanOver(PARALLEL, suite), meanOver(PLAIN, suite)));
  }

  private static double meanOver(VersionKind rival, List<Result> results) {
    double logs =
        results.stream().mapToDouble(result -> Math.log(result.speedUp(HUNCH, rival))).sum();
    return Math.exp(logs / results.size());
  }

  private static Map<String, String> segmentBaselines(List<Result> results) {
    Map<String, String> notes = new LinkedHashMap<>();
    for (Result result : results) {
      if (result.has(SEGMENT)) {
        notes.put(
            result.name(),
            time(result, SEGMENT) + ", Hunch's speed-up " + speedUp(result, HUNCH, SEGMENT));
      }
    }
    return notes;
  }

  private static Map<String, String> reasons(List<Result> results) {
    Map<String, String> notes = new LinkedHashMap<>();
    for (Result result : results) {
      if (result.speedUp(HUNCH, PLAIN) < LEAST_GAIN) {
        notes.put(result.name(), result.of(HUNCH).reason());
      }
    }
    return notes;
  }

  static Map<String, String> differences(List<Result> results) {
    Map<String, String> notes = new LinkedHashMap<>();
    for (Result result : results) {
      result
          .differences()
          .forEach(
              (kind, difference) -> {
                if (kind.mustBeExact()) {
                  notes.put(result.name() + " (" + kind.label() + ")", difference);
                }
              });
    }
    return notes;
  }

  private static String handParallelBits(Result result) {
    if (!result.has(PARALLEL)) {
      return ABSENT;
    }
    return result.differences().containsKey(PARALLEL) ? "other" : "same";
  }

  private static String speedUp(Result result, VersionKind kind, VersionKind baseline) {
    return result.has(kind) ? "%.2fx".formatted(result.speedUp(kind, baseline)) : ABSENT;
  }

  private static String time(Result result, VersionKind kind) {
    return result.has(kind) ? Seconds.format(result.of(kind).medianNanos()) : ABSENT;
  }
}

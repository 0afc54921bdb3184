package dev.hunch.bench.cli;

import static dev.hunch.bench.measure.Rival.HUNCH;
import static dev.hunch.bench.measure.Rival.PARALLEL;
import static dev.hunch.bench.measure.Rival.PLAIN;
import static dev.hunch.bench.measure.Rival.SEGMENT;

import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.measure.Result;
import dev.hunch.bench.measure.Rival;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The main job's output: the table, and the notes under it. */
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

  private final StringBuilder text = new StringBuilder();

  private Summary() {}

  /** {@code skipped} gives the reason for each workload that did not run. */
  static String of(List<Result> results, Map<String, String> skipped) {
    var summary = new Summary();
    if (!results.isEmpty()) {
      summary.paragraph(Table.lines(COLUMNS, results));
    }
    summary.notes("Inputs", inputs(results));
    summary.notes("Against the plain loop on a MemorySegment", segmentBaselines(results));
    summary.notes("No gain", reasons(results));
    summary.notes("Skipped", skipped);
    summary.notes("Different from the plain loop", differences(results));
    return summary.text.toString();
  }

  private void notes(String title, Map<String, String> byWorkload) {
    if (byWorkload.isEmpty()) {
      return;
    }
    List<String> lines = new ArrayList<>(List.of(title + ":"));
    byWorkload.forEach((name, note) -> lines.add("  " + name + ": " + note));
    paragraph(lines);
  }

  private void paragraph(List<String> lines) {
    text.append(System.lineSeparator());
    lines.forEach(line -> text.append(line).append(System.lineSeparator()));
  }

  /** Names the workloads that share an input together. */
  private static Map<String, String> inputs(List<Result> results) {
    Map<String, String> namesByInput = new LinkedHashMap<>();
    results.forEach(
        result -> namesByInput.merge(result.input(), result.name(), (a, b) -> a + ", " + b));
    Map<String, String> notes = new LinkedHashMap<>();
    namesByInput.forEach((input, names) -> notes.put(names, input));
    return notes;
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

  private static Map<String, String> differences(List<Result> results) {
    Map<String, String> notes = new LinkedHashMap<>();
    for (Result result : results) {
      result
          .differences()
          .forEach(
              (rival, difference) -> {
                if (rival.mustBeExact()) {
                  notes.put(result.name() + " (" + rival.label() + ")", difference);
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

  private static String speedUp(Result result, Rival rival, Rival baseline) {
    return result.has(rival) ? "%.2fx".formatted(result.speedUp(rival, baseline)) : ABSENT;
  }

  private static String time(Result result, Rival rival) {
    if (!result.has(rival)) {
      return ABSENT;
    }
    double micros = result.of(rival).medianNanos() / 1e3;
    return micros < 1e3 ? "%.2f us".formatted(micros) : "%.2f ms".formatted(micros / 1e3);
  }
}

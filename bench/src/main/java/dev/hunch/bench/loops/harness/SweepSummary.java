package dev.hunch.bench.loops.harness;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.loops.harness.ProtocolResults.Score;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The output of {@code --protocol all}: speed-up and buffer memory, by workload and protocol. */
final class SweepSummary {
  private static final String CONTROL = "(by hand)";

  private SweepSummary() {}

  /** Both maps are keyed by protocol. */
  static String of(
      String source, Map<String, ProtocolResults> results, Map<String, String> failures) {
    var page = new Page();
    results.values().stream()
        .findFirst()
        .ifPresent(
            first -> {
              page.line(Summary.heading(source, first.threads(), "all"));
              if (!first.byWorkload().isEmpty()) {
                addTables(page, results, first);
              }
              page.notes("Inputs", first.inputs());
              page.notes("Skipped", first.skipped());
            });
    page.notes(WarmUp.NOTES_TITLE, byProtocol(results, ProtocolResults::stillWarming));
    Map<String, String> differences = byProtocol(results, ProtocolResults::differences);
    page.notes("Different from the plain loop", differences);
    page.notes("Failed", failures);
    if (differences.isEmpty() && failures.isEmpty()) {
      page.paragraph(List.of("Every result is identical to the plain loop's."));
    }
    return page.toString();
  }

  private static Map<String, String> byProtocol(
      Map<String, ProtocolResults> results, Function<ProtocolResults, Map<String, String>> notes) {
    Map<String, String> all = new LinkedHashMap<>();
    results.forEach(
        (protocol, each) ->
            notes.apply(each).forEach((name, note) -> all.put(name + " under " + protocol, note)));
    return all;
  }

  private static void addTables(
      Page page, Map<String, ProtocolResults> results, ProtocolResults first) {
    List<String> workloads = List.copyOf(first.byWorkload().keySet());
    List<String> withControl = new ArrayList<>(workloads);
    if (first.control() > 0) {
      withControl.add(CONTROL);
    }
    page.paragraph(table("speed-up", withControl, results, SweepSummary::speedUp));
    page.paragraph(table("peak buffers", workloads, results, SweepSummary::buffers));
  }

  private static List<String> table(
      String title,
      List<String> rows,
      Map<String, ProtocolResults> results,
      BiFunction<ProtocolResults, String, String> cell) {
    List<Column<String>> columns = new ArrayList<>();
    columns.add(Column.text(title, Function.identity()));
    results.forEach((name, each) -> columns.add(Column.number(name, row -> cell.apply(each, row))));
    return Table.lines(columns, rows);
  }

  private static String speedUp(ProtocolResults results, String row) {
    if (row.equals(CONTROL)) {
      return "%.2fx".formatted(results.control());
    }
    Score score = results.of(row);
    return score.identical() ? "%.2fx".formatted(score.speedUp()) : "DIFFERENT";
  }

  private static String buffers(ProtocolResults results, String workload) {
    return "%,d KiB".formatted(Math.ceilDiv(results.of(workload).bufferBytes(), 1024));
  }
}

package dev.hunch.bench.model;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.loops.harness.Result;
import dev.hunch.bench.loops.harness.WarmUp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The output of {@code bench/run model}. */
final class ModelSummary {
  private static final List<Integer> CORES = List.of(4, 8, 16, 32, 64);

  private static final List<String> LEGEND =
      List.of(
          "Measured on two threads: the speed-up, the share of the time that ran in order, and the",
          "share in serial steps of parallel episodes. The rest is a model. It leaves out memory",
          "bandwidth, data moving between caches and sockets, threads that share a core, lower",
          "clocks under load, waking workers, and loops with too few iterations to share. These",
          "all cost time, and more so on more cores.");

  private ModelSummary() {}

  static String of(String source, List<Result> results, Map<String, String> skipped) {
    var page = new Page();
    page.line(source + ": a model of the speed-up over the plain loop, by number of cores");
    if (!results.isEmpty()) {
      page.paragraph(Table.lines(columns(), results.stream().map(SpeedUpModel::of).toList()));
      page.paragraph(LEGEND);
    }
    page.notes(WarmUp.NOTES_TITLE, WarmUp.notes(results));
    page.notes("Skipped", skipped);
    return page.toString();
  }

  private static List<Column<SpeedUpModel>> columns() {
    List<Column<SpeedUpModel>> columns = new ArrayList<>();
    columns.add(Column.text("workload", SpeedUpModel::name));
    columns.add(Column.number("measured 2", row -> "%.2fx".formatted(row.measured())));
    columns.add(share("in order", SpeedUpModel::inOrder));
    columns.add(share("serial", SpeedUpModel::serial));
    for (int cores : CORES) {
      columns.add(Column.number("model " + cores, row -> "%.1fx".formatted(row.speedUp(cores))));
    }
    columns.add(Column.text("modelled limit", ModelSummary::limit));
    return columns;
  }

  private static Column<SpeedUpModel> share(String title, ToDoubleFunction<SpeedUpModel> share) {
    return Column.number(title, row -> "%.1f%%".formatted(100 * share.applyAsDouble(row)));
  }

  /** Names the limit on the most cores, and the number of cores from which it applies. */
  static String limit(SpeedUpModel row) {
    Limit last = row.limit(CORES.getLast());
    int from = CORES.getLast();
    for (int cores : CORES.reversed()) {
      if (row.limit(cores) != last) {
        return last.label() + ", from " + from;
      }
      from = cores;
    }
    return last.label();
  }
}

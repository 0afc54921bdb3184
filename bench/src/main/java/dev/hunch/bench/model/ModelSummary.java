package dev.hunch.bench.model;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.loops.Result;
import dev.hunch.bench.loops.Rival;
import dev.hunch.bench.model.Forecast.Prediction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The output of {@code bench/run model}. */
final class ModelSummary {
  private static final List<Integer> CORES =
      IntStream.iterate(2, cores -> cores <= Tracer.MOST_CORES, cores -> 2 * cores)
          .boxed()
          .toList();

  private static final List<Column<Row>> COSTS =
      List.of(
          Column.text("workload", Row::name),
          Column.number("chunk", row -> "%,.0f".formatted(row.costs().iterationsPerChunk())),
          cost("in place", Trace::inPlacePerIteration),
          cost("ahead", Trace::aheadPerIteration),
          cost("validation", Trace::validationPerIteration),
          cost("commit", Trace::commitPerIteration),
          cost("sorting", Trace::preparationPerIteration),
          cost("in parts", Trace::preparedCommitPerIteration),
          dependent(1),
          dependent(8),
          dependent(Tracer.REACH));

  private static final List<String> LEFT_OUT =
      List.of(
          "The model leaves out memory bandwidth, data moving between caches and sockets, threads",
          "that share a core, lower clocks under load, waking workers, and the governor's probes.",
          "These all cost time, and more so on more cores. It also leaves out the early restart of",
          "a stale chunk, which saves some.");

  /** {@code predictions} has one for each of {@link #CORES}. */
  record Row(String name, double measured, List<Prediction> predictions, Trace costs) {
    static Row of(Result onTwoThreads, Forecast forecast) {
      return new Row(
          onTwoThreads.name(),
          onTwoThreads.speedUp(Rival.HUNCH, Rival.PLAIN),
          CORES.stream().map(forecast::on).toList(),
          forecast.costs());
    }
  }

  private ModelSummary() {}

  static String of(String source, List<Row> rows, double handOff, Map<String, String> skipped) {
    var page = new Page();
    page.line(source + ": a model of the speed-up over the plain loop, by number of cores");
    if (!rows.isEmpty()) {
      page.paragraph(Table.lines(speedUps(), rows));
      page.paragraph(
          List.of(
              "Measured for the model: nanoseconds per iteration, and the share of chunks that",
              "depend on one within a distance. A hand-off takes %.0f ns.".formatted(handOff)));
      page.paragraph(Table.lines(COSTS, rows));
      page.paragraph(LEFT_OUT);
    }
    page.notes("Skipped", skipped);
    return page.toString();
  }

  private static List<Column<Row>> speedUps() {
    List<Column<Row>> columns = new ArrayList<>();
    columns.add(Column.text("workload", Row::name));
    columns.add(Column.number("measured 2", row -> "%.2fx".formatted(row.measured())));
    for (int cores : CORES) {
      int index = CORES.indexOf(cores);
      String format = index == 0 ? "%.2fx" : "%.1fx";
      columns.add(
          Column.number(
              "model " + cores, row -> format.formatted(row.predictions().get(index).speedUp())));
    }
    columns.add(Column.text("modelled limit", row -> limit(row.predictions())));
    return columns;
  }

  /** The limit on the most cores, and from how many it holds. */
  private static String limit(List<Prediction> predictions) {
    Prediction first = predictions.getLast();
    for (Prediction fewer : predictions.reversed()) {
      if (fewer.limit() != first.limit()) {
        return first.limit().label() + ", from " + first.cores();
      }
      first = fewer;
    }
    return first.limit().label();
  }

  private static Column<Row> cost(String title, ToDoubleFunction<Trace> cost) {
    return Column.number(
        title,
        row -> {
          double nanos = cost.applyAsDouble(row.costs());
          return Double.isNaN(nanos) ? "-" : "%,.1f".formatted(nanos);
        });
  }

  private static Column<Row> dependent(int reach) {
    return Column.number(
        "within " + reach, row -> "%.0f%%".formatted(100 * row.costs().shareDependent(reach)));
  }
}

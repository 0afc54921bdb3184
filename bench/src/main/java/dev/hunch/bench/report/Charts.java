package dev.hunch.bench.report;

import dev.hunch.bench.report.BarChart.Bar;
import dev.hunch.bench.report.BarChart.Group;
import dev.hunch.bench.report.BarChart.Kind;
import dev.hunch.bench.report.BarChart.LegendEntry;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the report's two charts. */
final class Charts {
  private static final LegendEntry GAIN = new LegendEntry(Kind.GAIN, "Hunch, faster");
  private static final LegendEntry LOSS = new LegendEntry(Kind.LOSS, "Hunch, slower");
  private static final LegendEntry HAND_PARALLEL =
      new LegendEntry(Kind.HAND_PARALLEL, "Hand-parallel, where there is one");

  private Charts() {}

  static Markup overPlain(ReportData data) {
    List<Group> groups =
        data.workloads().stream()
            .map(row -> group(row, Stream.concat(hunch(row.hunchOverPlain()), handParallel(row))))
            .toList();
    return new BarChart(groups)
        .draw("Speed-up over the plain loop", subtitle(data), List.of(GAIN, LOSS, HAND_PARALLEL));
  }

  /** Is empty unless some workload has a hand-parallel version. */
  static Markup overHandParallel(ReportData data) {
    List<Group> groups =
        data.workloads().stream()
            .filter(row -> row.hunchOverParallel() != null)
            .map(row -> group(row, hunch(row.hunchOverParallel())))
            .toList();
    return groups.isEmpty()
        ? Markup.NONE
        : new BarChart(groups)
            .draw("Hunch against the hand-parallel loop", subtitle(data), List.of(GAIN, LOSS));
  }

  /** Marks a wrong result, because the chart may be shown without the table. */
  private static Group group(Row row, Stream<Bar> bars) {
    return new Group(row.workload() + (row.identical() ? "" : " DIFFERENT"), bars.toList());
  }

  private static Stream<Bar> hunch(@Nullable Double ratio) {
    return ratio == null
        ? Stream.empty()
        : Stream.of(new Bar(Ratios.isLoss(ratio) ? Kind.LOSS : Kind.GAIN, ratio));
  }

  private static Stream<Bar> handParallel(Row row) {
    Double ratio = row.parallelOverPlain();
    return ratio == null ? Stream.empty() : Stream.of(new Bar(Kind.HAND_PARALLEL, ratio));
  }

  private static String subtitle(ReportData data) {
    return String.join(" · ", data.source(), data.setting(), data.machine().processor());
  }
}

package dev.hunch.bench.transactions.htm;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.transactions.bank.BankSummary;
import dev.hunch.bench.transactions.bank.Load;
import dev.hunch.bench.transactions.bank.Rival;
import dev.hunch.bench.transactions.htm.JmhRunner.Measurement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Formats the output of {@code bench/run htm}. */
final class HtmSummary {
  /** An unavailable rival has no measurement. */
  record Row(Rival rival, @Nullable Measurement measurement) {
    /** A rival that requires hardware shows no time if nothing committed in hardware. */
    private String time(
        Function<Measurement, String> cell, String ifUnavailable, String ifSoftware) {
      if (measurement == null) {
        return ifUnavailable;
      }
      boolean fellBack = rival.requiresHardware() && measurement.hardwareCommits() == 0;
      return fellBack ? ifSoftware : cell.apply(measurement);
    }

    private boolean triedHardware() {
      return measurement != null
          && (rival.requiresHardware()
              || measurement.hardwareCommits() > 0
              || measurement.aborts().values().stream().anyMatch(aborts -> aborts > 0));
    }

    private String perTransaction(String format, int scale, ToLongFunction<Measurement> count) {
      if (measurement == null || !triedHardware()) {
        return "";
      }
      double share =
          (double) count.applyAsLong(measurement) / Math.max(1, measurement.transactions());
      return format.formatted(scale * share);
    }
  }

  private final Page page = new Page();
  private final Map<String, String> unavailable = new LinkedHashMap<>();
  private final Map<String, String> hardware = new LinkedHashMap<>();

  HtmSummary(List<? extends Rival> rivals) {
    page.line("Transactions in hardware and in software, under JMH, Java " + Runtime.version());
    for (Rival rival : rivals) {
      rival.whyUnavailable().ifPresent(reason -> unavailable.put(rival.name(), reason));
      if (!unavailable.containsKey(rival.name()) && !rival.name().endsWith("htm=off")) {
        rival.hardware().ifPresent(it -> hardware.put(rival.name(), it.reason()));
      }
    }
  }

  static String title(int accounts, Load load) {
    return "%,d accounts, %s".formatted(accounts, BankSummary.title(load));
  }

  void add(String title, List<Row> rows) {
    List<Column<Row>> columns = new ArrayList<>();
    columns.add(Column.text(title, row -> row.rival().name()));
    columns.add(
        Column.number(
            "million/s",
            row -> row.time(it -> "%.3f".formatted(it.rate()), "unavailable", "fell back")));
    columns.add(Column.number("+/-", row -> row.time(it -> "%.3f".formatted(it.error()), "", "")));
    rows.stream()
        .filter(Row::triedHardware)
        .findFirst()
        .map(Row::measurement)
        .ifPresent(first -> columns.addAll(hardwareColumns(first.aborts().keySet())));
    page.paragraph(Table.lines(columns, rows));
  }

  /** Ends the page with its notes. */
  String finish() {
    page.notes("Unavailable", unavailable);
    page.notes("Hardware", hardware);
    return page.toString();
  }

  private static List<Column<Row>> hardwareColumns(Iterable<String> causes) {
    List<Column<Row>> columns = new ArrayList<>();
    columns.add(
        Column.number(
            "in hardware", row -> row.perTransaction("%.1f%%", 100, Measurement::hardwareCommits)));
    for (String cause : causes) {
      columns.add(
          Column.number(
              cause + "/1000",
              row -> row.perTransaction("%.1f", 1000, it -> it.aborts().getOrDefault(cause, 0L))));
    }
    return columns;
  }
}

package dev.hunch.bench.transactions.bank;

import static java.util.Comparator.comparingDouble;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.transactions.bank.BankComparison.Score;
import dev.hunch.bench.transactions.bank.BankRival.Kind;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/** Formats the output of {@code bench/run bank}. */
public final class BankSummary {
  private final Page page = new Page();

  BankSummary(int accounts) {
    List<String> collectors =
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .map(GarbageCollectorMXBean::getName)
            .toList();
    page.line(
        "%,d accounts, Java %s, collectors: %s"
            .formatted(accounts, Runtime.version(), String.join(", ", collectors)));
  }

  public static String title(Load load) {
    return "%d reads, 2 writes, %d thread%s"
        .formatted(load.reads(), load.threads(), load.threads() == 1 ? "" : "s");
  }

  void add(Load load, List<Score> scores) {
    List<Column<Score>> columns = new ArrayList<>();
    columns.add(Column.text(title(load), score -> score.rival().name()));
    columns.add(Column.number("million/s", score -> "%.3f".formatted(score.rate() / 1e6)));
    scores.stream()
        .filter(score -> score.rival().kind() == Kind.OTHER_STM)
        .max(comparingDouble(Score::rate))
        .ifPresent(best -> columns.add(ratioTo(best)));
    columns.add(latency("50% ns", 0.5));
    columns.add(latency("99% ns", 0.99));
    columns.add(latency("99.9% ns", 0.999));
    page.paragraph(Table.lines(columns, scores));
  }

  @Override
  public String toString() {
    return page.toString();
  }

  private static Column<Score> ratioTo(Score best) {
    return Column.number(
        "over " + best.rival().name(),
        score ->
            score.rival().kind() == Kind.HUNCH ? "%.2f".formatted(score.rate() / best.rate()) : "");
  }

  private static Column<Score> latency(String title, double fraction) {
    return Column.number(title, score -> "%,.0f".formatted(score.latencies().percentile(fraction)));
  }
}

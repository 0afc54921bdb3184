package dev.hunch.bench.transactions.stamp;

import static java.util.stream.Collectors.averagingDouble;
import static java.util.stream.Collectors.groupingBy;

import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Formats the output of {@code bench/run stamp}: the table, and the notes under it. */
final class StampSummary {
  private static final List<Column<Outcome>> COLUMNS =
      List.of(
          Column.text("application", Outcome::name),
          Column.text("atomic", Outcome::atomic),
          Column.number("sequential", outcome -> Seconds.format(outcome.sequentialNanos())),
          Column.number("Hunch", outcome -> Seconds.format(outcome.hunchNanos())),
          Column.number("speed-up", outcome -> "%.2fx".formatted(outcome.speedUp())),
          Column.number("commits", outcome -> "%,.0f".formatted(outcome.blocks().commits())),
          Column.number("serial", outcome -> "%.1f%%".formatted(100 * outcome.blocks().serial())),
          Column.number("retries/tx", outcome -> "%.3f".formatted(outcome.blocks().retries())),
          Column.number("reads/tx", outcome -> "%,.1f".formatted(outcome.blocks().reads())),
          Column.number("writes/tx", outcome -> "%,.1f".formatted(outcome.blocks().writes())),
          Column.text("answer", outcome -> outcome.right() ? "right" : "WRONG"));

  private StampSummary() {}

  static String of(int threads, List<Outcome> outcomes) {
    Map<String, String> inputs = new LinkedHashMap<>();
    Map<String, String> answers = new LinkedHashMap<>();
    Map<String, String> flaws = new LinkedHashMap<>();
    for (Outcome outcome : outcomes) {
      inputs.put(outcome.name(), outcome.input());
      if (outcome.right()) {
        answers.putIfAbsent(outcome.name(), outcome.answer());
      } else {
        flaws.put(outcome.name() + " (" + outcome.atomic() + ")", outcome.answer());
      }
    }
    var page = new Page();
    page.line(
        "STAMP: %d thread%s, Java %s"
            .formatted(threads, threads == 1 ? "" : "s", System.getProperty("java.version")));
    page.paragraph(Table.lines(COLUMNS, outcomes));
    if (inputs.size() > 1) {
      page.notes("Geometric mean of the speed-ups", geometricMeans(outcomes));
    }
    page.notes("Inputs", inputs);
    page.notes("Answers", answers);
    page.notes("Wrong answers", flaws);
    return page.toString();
  }

  private static Map<String, String> geometricMeans(List<Outcome> outcomes) {
    Map<String, String> means = new LinkedHashMap<>();
    outcomes.stream()
        .collect(
            groupingBy(
                Outcome::atomic,
                LinkedHashMap::new,
                averagingDouble(outcome -> Math.log(outcome.speedUp()))))
        .forEach((atomic, meanLog) -> means.put(atomic, "%.2fx".formatted(Math.exp(meanLog))));
    return means;
  }
}

package dev.hunch.bench.report;

import dev.hunch.bench.machine.Machine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the report as one page with no script and no external resource. It is well-formed XML too.
 */
final class HtmlPage {
  private static final Markup STYLE =
      Markup.of(
          """
          <style>
          :root { color-scheme: light dark; --rule: light-dark(#d1d9e0, #3d444d) }
          body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem;
            font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
            color: light-dark(#1f2328, #f0f6fc); background: light-dark(#fff, #0d1117) }
          h1 { margin-bottom: 0 }
          h2 { margin-top: 2rem; font-size: 1.2rem }
          .faint { color: light-dark(#59636e, #a2abb5) }
          .bad { color: light-dark(#b84a09, #f0883e); font-weight: 600 }
          .wide { overflow-x: auto }
          svg { display: block; width: 100%%; min-width: 40rem; height: auto; margin: 1.25rem 0 }
          table { width: 100%%; border-collapse: collapse; font-size: 14px; overflow-wrap: normal;
            font-variant-numeric: tabular-nums }
          th, td { padding: .3rem .5rem; text-align: right; vertical-align: bottom;
            border-bottom: 1px solid var(--rule) }
          th:first-child { padding-left: 0; text-align: left }
          .shaded { background: light-dark(#f3f5f7, #171d25) }
          tbody { white-space: nowrap }
          tbody th { font-weight: 400 }
          dl { display: grid; grid-template-columns: 9rem 1fr; gap: .3rem 1rem }
          dt { font-weight: 600 }
          dd { margin: 0 }
          </style>\
          """);

  private HtmlPage() {}

  static Markup of(ReportData data) {
    return Markup.of(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" \
        content="default-src 'none'; style-src 'unsafe-inline'"/>
        <title>Hunch report: %1$s</title>
        %2$s
        </head>
        <body>
        <h1>Hunch report</h1>
        <p class="faint"><bdi>%1$s</bdi> · %3$s</p>
        %4$s
        %5$s
        %6$s
        </body>
        </html>
        """,
        data.source(),
        STYLE,
        data.setting(),
        data.workloads().isEmpty() ? Markup.of("<p>No workload was measured.</p>") : figures(data),
        section("Skipped", data.skipped()),
        section("Hardware and JVM", circumstances(data)));
  }

  private static Markup figures(ReportData data) {
    List<Row> rows = data.workloads();
    return Markup.join(
        Stream.of(
            Markup.of(
                "<ul>%s%s%s</ul>",
                exactness(rows),
                mean(rows, Row::hunchOverPlain, "the plain loop"),
                mean(rows, Row::hunchOverParallel, "the hand-parallel loop")),
            Markup.of("<div class=\"wide\">%s</div>", Charts.overPlain(data)),
            Markup.of("<div class=\"wide\">%s</div>", Charts.overHandParallel(data)),
            Markup.of("<h2>Figures</h2>%s", HtmlTable.of(rows)),
            section("Different from the plain loop", byWorkload(rows, Row::difference)),
            section("What limited Hunch in its last run", byWorkload(rows, Row::reason)),
            section("Inputs", byWorkload(rows, Row::input))));
  }

  private static Markup exactness(List<Row> rows) {
    long wrong = rows.stream().filter(row -> !row.identical()).count();
    return wrong == 0
        ? Markup.of("<li>Every run through Hunch left the plain loop's result, bit for bit.</li>")
        : Markup.of(
            "<li class=\"bad\">The result differed from the plain loop's in %d of %d.</li>",
            wrong, rows.size());
  }

  private static Markup mean(List<Row> rows, Function<Row, @Nullable Double> ratio, String rival) {
    List<Double> ratios =
        rows.stream().<Double>flatMap(row -> Stream.ofNullable(ratio.apply(row))).toList();
    if (ratios.isEmpty()) {
      return Markup.NONE;
    }
    return Markup.of(
        "<li>Hunch ran at <b>%s</b> the speed of %s, as a geometric mean."
            + " It was slower in %d of %d.</li>",
        Ratios.format(Math.exp(ratios.stream().mapToDouble(Math::log).sum() / ratios.size())),
        rival,
        ratios.stream().filter(Ratios::isLoss).count(),
        ratios.size());
  }

  private static Map<String, String> byWorkload(List<Row> rows, Function<Row, String> note) {
    Map<String, String> notes = new LinkedHashMap<>();
    rows.forEach(row -> notes.put(row.workload(), note.apply(row)));
    notes.values().removeIf(String::isEmpty);
    return notes;
  }

  private static Map<String, String> circumstances(ReportData data) {
    Machine machine = data.machine();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Processor", machine.processor() + ", " + machine.processors() + " available");
    facts.put("Memory", gibibytes(machine.memoryBytes()));
    facts.put("System", machine.system());
    facts.put("JVM", machine.jvm());
    facts.put("Heap", "up to " + gibibytes(machine.heapBytes()) + "; " + machine.collectors());
    facts.put("JVM options", String.join(" ", machine.jvmOptions()));
    facts.put("SIMD", machine.simd());
    facts.put("Command", "bench/run " + String.join(" ", data.arguments()));
    facts.put("Measured", data.measuredAt());
    return facts;
  }

  private static String gibibytes(long bytes) {
    return String.format(Locale.ROOT, "%.1f GiB", (double) bytes / (1L << 30));
  }

  private static Markup section(String title, Map<String, String> notes) {
    if (notes.isEmpty()) {
      return Markup.NONE;
    }
    Stream<Markup> entries =
        notes.entrySet().stream()
            .map(note -> Markup.of("<dt>%s</dt><dd>%s</dd>", note.getKey(), note.getValue()));
    return Markup.of("<h2>%s</h2><dl>%s</dl>", title, Markup.join(entries));
  }
}

package dev.hunch.bench.report;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The page's table of figures. */
final class HtmlTable {
  private record Column(String title, Function<Row, Markup> cell) {}

  private static final Markup ABSENT = Markup.of("<td>–</td>");

  private static final List<Column> COLUMNS =
      List.of(
          new Column("Workload", row -> Markup.of("<th scope=\"row\">%s</th>", row.workload())),
          new Column("Plain", row -> time(row.plainNanos())),
          new Column("Hand-parallel", row -> time(row.parallelNanos())),
          new Column("over plain", row -> ratio(row.parallelOverPlain())),
          new Column("bits", row -> bits(row.parallelIdentical())),
          new Column("Hunch", row -> time(row.hunchNanos())),
          new Column("over plain", row -> ratio(row.hunchOverPlain())),
          new Column("over segment", row -> ratio(row.hunchOverSegment())),
          new Column("over hand-parallel", row -> ratio(row.hunchOverParallel())),
          new Column("ahead", row -> Markup.of("<td>%.0f%%</td>", 100 * row.shareAhead())),
          new Column("squashes", row -> Markup.of("<td>%,.1f</td>", row.squashesPerRun())),
          new Column(
              "result",
              row -> cell(row.identical() ? "identical" : "DIFFERENT", !row.identical())));

  private HtmlTable() {}

  static Markup of(List<Row> rows) {
    return Markup.of(
        """
        <div class="wide"><table>
        <colgroup><col span="2"/><col span="3" class="shaded"/></colgroup>
        <thead><tr>%s</tr></thead>
        <tbody>%s</tbody>
        </table></div>
        <p class="faint">Times are medians. <i>Segment</i> is the plain loop on a MemorySegment.
        <i>Bits</i> says whether the hand-parallel result was the plain loop's; regrouped sums round
        differently. <i>Ahead</i> is the share of iterations that ran ahead of order and were kept,
        and <i>squashes</i> count, per run, how often such work was thrown away.</p>
        """,
        Markup.join(
            COLUMNS.stream().map(column -> Markup.of("<th scope=\"col\">%s</th>", column.title()))),
        Markup.join(rows.stream().map(HtmlTable::line)));
  }

  private static Markup line(Row row) {
    return Markup.of(
        "<tr>%s</tr>", Markup.join(COLUMNS.stream().map(column -> column.cell().apply(row))));
  }

  private static Markup time(@Nullable Double nanos) {
    if (nanos == null) {
      return ABSENT;
    }
    return nanos < 1e6
        ? Markup.of("<td>%.2f µs</td>", nanos / 1e3)
        : Markup.of("<td>%,.2f ms</td>", nanos / 1e6);
  }

  private static Markup ratio(@Nullable Double ratio) {
    return ratio == null ? ABSENT : cell(Ratios.format(ratio), Ratios.isLoss(ratio));
  }

  private static Markup bits(@Nullable Boolean identical) {
    return identical == null ? ABSENT : cell(identical ? "same" : "other", false);
  }

  private static Markup cell(String text, boolean bad) {
    return bad ? Markup.of("<td class=\"bad\">%s</td>", text) : Markup.of("<td>%s</td>", text);
  }
}

package dev.hunch.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Draws ratios as SVG bars that start at 1: gains to the right, losses to the left. The chart
 * paints its own background, because an image cannot know the colour of the page around it.
 */
final class BarChart {
  /** What a bar stands for, and its class in the style sheet. */
  enum Kind {
    GAIN("gain"),
    LOSS("loss"),
    HAND_PARALLEL("rival");

    private final String style;

    Kind(String style) {
      this.style = style;
    }
  }

  record Bar(Kind kind, double ratio) {}

  /** The bars of one workload. */
  record Group(String name, List<Bar> bars) {}

  record LegendEntry(Kind kind, String meaning) {}

  private static final int WIDTH = 800;
  private static final int MARGIN = 20;
  private static final int LEGEND_PITCH = 170;
  private static final int PLOT_TOP = 112;
  private static final int PLOT_LEFT = 250;
  private static final int PLOT_WIDTH = 480;
  private static final int BAR_PITCH = 14;
  private static final int GROUP_PADDING = 5;
  private static final int LONGEST_NAME = 26;
  private static final int LONGEST_SUBTITLE = 110;

  private static final Markup STYLE =
      Markup.of(
          """
          <style>
          .chart { --paper: #fff; --stripe: #f3f5f7; --rule: #d1d9e0; --ink: #1f2328;
            --faint: #59636e; --gain: #0969da; --loss: #c8500a; --rival: #9aa4af;
            font: 13px system-ui, sans-serif; fill: var(--ink) }
          @media (prefers-color-scheme: dark) {
            .chart { --paper: #0d1117; --stripe: #171d25; --rule: #3d444d; --ink: #f0f6fc;
              --faint: #a2abb5; --gain: #4493f8; --loss: #f0883e; --rival: #69727d }
          }
          .chart .paper { fill: var(--paper); stroke: var(--rule) }
          .chart .stripe { fill: var(--stripe) }
          .chart .rule { stroke: var(--rule) }
          .chart .even { stroke: var(--ink) }
          .chart .title { font-size: 17px; font-weight: 600 }
          .chart .value { font-size: 11.5px; font-weight: 600;
            stroke: var(--paper); stroke-width: 3px; stroke-linejoin: round; paint-order: stroke }
          .chart .gain { fill: var(--gain) }
          .chart .loss { fill: var(--loss) }
          .chart .rival { fill: var(--rival) }
          .chart .faint, .chart text.rival { fill: var(--faint); font-weight: 400 }
          </style>\
          """);

  private final List<Group> groups;
  private final RatioAxis axis;
  private final int groupHeight;
  private final int plotBottom;

  BarChart(List<Group> groups) {
    this.groups = groups;
    this.axis =
        RatioAxis.covering(
            groups.stream().flatMap(group -> group.bars().stream()).mapToDouble(Bar::ratio),
            PLOT_LEFT,
            PLOT_WIDTH);
    int mostBars = groups.stream().mapToInt(group -> group.bars().size()).max().orElse(0);
    this.groupHeight = Math.max(1, mostBars) * BAR_PITCH + 2 * GROUP_PADDING;
    this.plotBottom = PLOT_TOP + groups.size() * groupHeight;
  }

  Markup draw(String title, String subtitle, List<LegendEntry> legend) {
    int height = plotBottom + 2 * MARGIN;
    return Markup.of(
        """
        <svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" \
        width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d">
        <title>%3$s</title>
        %4$s
        <rect class="paper" x="0.5" y="0.5" width="%5$d" height="%6$d" rx="8"/>
        <text class="title" x="%7$d" y="32">%3$s</text>
        <text class="faint" x="%7$d" y="52">%8$s</text>
        %9$s
        </svg>
        """,
        WIDTH,
        height,
        title,
        STYLE,
        WIDTH - 1,
        height - 1,
        MARGIN,
        shortened(subtitle, LONGEST_SUBTITLE),
        Markup.join(Stream.of(legend(legend), groups.isEmpty() ? nothing() : plot())));
  }

  private static Markup nothing() {
    return Markup.of("<text x=\"%d\" y=\"%d\">No workload was measured.</text>", MARGIN, PLOT_TOP);
  }

  private static Markup legend(List<LegendEntry> entries) {
    List<Markup> parts = new ArrayList<>();
    for (LegendEntry entry : entries) {
      int x = MARGIN + parts.size() * LEGEND_PITCH;
      parts.add(
          Markup.of(
              "<rect class=\"%s\" x=\"%d\" y=\"66\" width=\"12\" height=\"12\"/>"
                  + "<text x=\"%d\" y=\"77\">%s</text>",
              entry.kind().style, x, x + 18, entry.meaning()));
    }
    return Markup.join(parts.stream());
  }

  /** Paints from the back to the front. */
  private Markup plot() {
    List<Markup> parts = new ArrayList<>();
    for (int i = 0; i < groups.size(); i += 2) {
      parts.add(
          Markup.of(
              "<rect class=\"stripe\" x=\"1\" y=\"%d\" width=\"%d\" height=\"%d\"/>",
              PLOT_TOP + i * groupHeight, WIDTH - 2, groupHeight));
    }
    axis.ticks().forEach(power -> parts.add(tick(power)));
    for (int i = 0; i < groups.size(); i++) {
      parts.add(group(groups.get(i), PLOT_TOP + i * groupHeight));
    }
    parts.add(
        Markup.of(
            "<text class=\"faint\" x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
            axis.x(1), plotBottom + 22, "← slower · faster →"));
    return Markup.join(parts.stream());
  }

  private Markup tick(int power) {
    return Markup.of(
        "<path class=\"%1$s\" d=\"M%2$.1f %3$dV%4$d\"/>"
            + "<text class=\"faint\" x=\"%2$.1f\" y=\"%5$d\" text-anchor=\"middle\">%6$s×</text>",
        power == 0 ? "even" : "rule",
        axis.x(Math.scalb(1.0, power)),
        PLOT_TOP,
        plotBottom,
        PLOT_TOP - 7,
        (power < 0 ? "1/" : "") + (1L << Math.abs(power)));
  }

  private Markup group(Group group, int top) {
    int middle = top + groupHeight / 2;
    int firstBar = middle - group.bars().size() * BAR_PITCH / 2;
    List<Markup> bars = new ArrayList<>();
    for (Bar bar : group.bars()) {
      bars.add(bar(bar, firstBar + bars.size() * BAR_PITCH));
    }
    return Markup.of(
        "<g><text x=\"%d\" y=\"%d\">%s</text>%s</g>",
        MARGIN, middle + 4, shortened(group.name(), LONGEST_NAME), Markup.join(bars.stream()));
  }

  private Markup bar(Bar bar, int top) {
    double start = axis.x(1);
    double end = axis.x(bar.ratio());
    boolean leftwards = Ratios.isLoss(bar.ratio());
    return Markup.of(
        "<rect class=\"%1$s\" x=\"%2$.1f\" y=\"%3$d\" width=\"%4$.1f\" height=\"%5$d\"/>"
            + "<text class=\"value %1$s\" x=\"%6$.1f\" y=\"%7$d\" text-anchor=\"%8$s\">%9$s</text>",
        bar.kind().style,
        Math.min(start, end),
        top + 1,
        Math.abs(end - start),
        BAR_PITCH - 2,
        leftwards ? end - 5 : end + 5,
        top + BAR_PITCH - 3,
        leftwards ? "end" : "start",
        Ratios.format(bar.ratio()));
  }

  /** SVG text does not wrap. The end is kept, since that is where a path has its file name. */
  private static String shortened(String text, int longest) {
    int excess = text.codePointCount(0, text.length()) - longest;
    return excess <= 0 ? text : "…" + text.substring(text.offsetByCodePoints(0, excess + 1));
  }
}

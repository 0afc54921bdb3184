package dev.hunch.bench.cold;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.cli.ChildJvm;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.cli.Table;
import dev.hunch.bench.cli.Table.Column;
import dev.hunch.bench.cold.ColdRun.Mark;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Inputs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench/run cold}: compares pairs of {@link ColdRun}s, plain and through Hunch. */
@Command(
    name = "cold",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Time workloads in fresh JVMs, with Hunch's loading and warm-up included.")
public final class ColdCommand extends BenchCommand {
  private static final int MOST_PAIRS = 100;

  @Option(
      names = {"-w", "--workload"},
      split = ",",
      paramLabel = "NAME",
      description = "The workloads (default: ${DEFAULT-VALUE}).")
  private List<String> names = List.of("recurrence", "lavamd", "kmeans", "forces-lj");

  @Option(
      names = "--seconds",
      split = ",",
      paramLabel = "S",
      description = "The plain loop's total times at which to compare (default: ${DEFAULT-VALUE}).")
  private List<Double> seconds = List.of(0.1, 1.0, 5.0);

  @Option(
      names = "--pairs",
      paramLabel = "N",
      description = "Pairs of JVMs for each workload (default: ${DEFAULT-VALUE}).")
  private int pairs = 3;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Multiply the sizes of the data (default: 1).")
  private double scale = 1;

  @Mixin HelpOption help = new HelpOption();

  private final Progress progress;

  /** A workload's median speed-up at each time. */
  private record Row(String name, List<Double> speedUps) {}

  public ColdCommand(Progress progress) {
    this.progress = progress;
  }

  @Override
  public Integer call() throws InterruptedException {
    refuseMainOptions("cold takes its options after its name");
    checkOptions();
    List<Duration> times =
        seconds.stream().sorted().map(each -> Seconds.of(spec, "--seconds", each)).toList();
    List<Row> rows = new ArrayList<>();
    try {
      for (String name : names) {
        progress.show("measuring", rows.size(), names.size(), name);
        rows.add(measure(name, times));
      }
    } catch (IOException failed) {
      return fail(String.valueOf(failed.getMessage()));
    } finally {
      progress.clear();
    }
    print(summary(rows, times));
    return 0;
  }

  private void checkOptions() {
    List<String> known = Catalog.generated().stream().map(Catalog.Entry::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw refusal(
            "there is no workload '%s'; choose from %s".formatted(name, String.join(", ", known)));
      }
    }
    try {
      Bounds.require("pairs", pairs, 1, MOST_PAIRS);
      var _ = new Inputs(scale, Inputs.DEFAULT_WORK, 0, null);
    } catch (IllegalArgumentException e) {
      throw refusal("--" + e.getMessage());
    }
  }

  private Row measure(String name, List<Duration> times) throws IOException, InterruptedException {
    double[][] speedUps = new double[times.size()][pairs];
    for (int pair = 0; pair < pairs; pair++) {
      List<Mark> plain = run(name, ColdRun.PLAIN, times.stream().map(Duration::toNanos).toList());
      List<Mark> hunch = run(name, ColdRun.HUNCH, plain.stream().map(Mark::runs).toList());
      for (int time = 0; time < times.size(); time++) {
        speedUps[time][pair] = (double) plain.get(time).nanos() / hunch.get(time).nanos();
      }
    }
    return new Row(name, Arrays.stream(speedUps).map(new Median()::evaluate).toList());
  }

  private List<Mark> run(String name, String version, List<Long> limits)
      throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of(name, Double.toString(scale), version));
    limits.forEach(limit -> arguments.add(limit.toString()));
    var output = new StringWriter();
    int status = ChildJvm.run(ColdRun.class, arguments, new PrintWriter(output), progress);
    List<String> lines = output.toString().lines().toList();
    List<String> others = lines.stream().filter(line -> !line.startsWith(Mark.PREFIX)).toList();
    others.forEach(spec.commandLine().getErr()::println);
    if (status != 0) {
      throw new IOException("the JVM for %s ended with status %d".formatted(name, status));
    }
    return lines.stream().filter(line -> line.startsWith(Mark.PREFIX)).map(Mark::parse).toList();
  }

  private Page summary(List<Row> rows, List<Duration> times) {
    List<Column<Row>> columns = new ArrayList<>(List.of(Column.text("workload", Row::name)));
    for (int i = 0; i < times.size(); i++) {
      int time = i;
      String title = times.get(time).toMillis() / 1e3 + " s";
      columns.add(Column.number(title, row -> "%.2fx".formatted(row.speedUps().get(time))));
    }
    Page page = new Page();
    page.line("Speed-ups from a fresh JVM, by the time that the plain loops take");
    page.paragraph(Table.lines(columns, rows));
    page.paragraph(List.of("Medians; pairs of JVMs: " + pairs + ". Every result was identical."));
    return page;
  }
}

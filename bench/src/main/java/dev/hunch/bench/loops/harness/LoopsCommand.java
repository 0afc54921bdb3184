package dev.hunch.bench.loops.harness;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.loops.Catalog;
import dev.hunch.bench.loops.Catalog.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench/run} without a subcommand: measures the chosen workloads and prints the table. */
@Command(
    name = "bench/run",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Runs loops plainly, in parallel by hand and through Hunch, and compares their times and,"
            + " bit for bit, their results.%n",
    footer =
        "%n-Dhunch.NAME=VALUE passes any setting to Hunch, and JAVA_OPTS any option to the JVM. The"
            + " exit status is 1 if a result differs, and 2 on bad input.")
public final class LoopsCommand extends BenchCommand {
  @Option(
      names = {"-w", "--workload"},
      split = ",",
      paramLabel = "NAME",
      completionCandidates = WorkloadNames.class,
      description =
          "Run these, of: ${COMPLETION-CANDIDATES}. Also 'suite' for the nine of the MUTLS paper,"
              + " and 'all'. On generated data, the default leaves out the suite, cg, short-loop,"
              + " eigenbench and the -tx forms; with a FILE, it is all that take the file.")
  private List<String> names = new ArrayList<>();

  @Mixin private HunchOptions hunch = new HunchOptions();

  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "Time for measuring each workload, in at least three rounds (default: 1, or 0.4 with a"
              + " FILE).")
  private @Nullable Double seconds;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "Seconds for warming Hunch on each workload; the other versions get a third of it"
              + " (default: until it is warm, but at most 3 to 10 s, less for more workloads).")
  private @Nullable Double warmUpSeconds;

  /**
   * The file that gets the results in place of the table, if a {@link ProtocolSweep} started this
   * JVM.
   */
  @Option(names = "--sweep-results", hidden = true)
  private @Nullable Path sweepResults;

  @Mixin HelpOption help = new HelpOption();

  private final List<Entry> catalog;
  private final Progress progress;

  public LoopsCommand(List<Entry> catalog, Progress progress) {
    this.catalog = catalog;
    this.progress = progress;
  }

  @Override
  public Integer call() throws BadFileException, IOException, InterruptedException {
    return run(_ -> {});
  }

  public boolean asksForSweep() {
    return hunch.asksForSweep();
  }

  /** Returns the exit status. Except in a sweep, {@code afterTable} gets the results. */
  public int run(Consumer<Measurements> afterTable)
      throws BadFileException, IOException, InterruptedException {
    Duration warmUp = warmUpSeconds == null ? null : Seconds.of(spec, "--warm-up", warmUpSeconds);
    Duration time =
        Seconds.of(spec, "--seconds", seconds != null ? seconds : input.hasFile() ? 0.4 : 1);
    if (hunch.asksForSweep()) {
      return new ProtocolSweep(spec.commandLine(), progress).run(input.source());
    }
    Measurements measured =
        new WorkloadRunner(spec.commandLine(), catalog, progress, warmUp, time)
            .run(hunch, input, names);
    if (sweepResults != null) {
      ProtocolResults.of(measured.threads(), measured.results(), measured.skipped())
          .write(sweepResults);
    } else {
      String heading = Summary.heading(measured.source(), measured.threads(), measured.protocol());
      print(Summary.of(heading, measured.results(), measured.skipped()));
      afterTable.accept(measured);
    }
    return measured.results().stream().allMatch(Result::identical) ? 0 : Main.FAILED;
  }

  /** Lists the workloads in the help. */
  public static final class WorkloadNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Catalog.ALL.stream().map(Entry::name).iterator();
    }
  }
}

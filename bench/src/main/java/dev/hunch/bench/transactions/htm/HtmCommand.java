package dev.hunch.bench.transactions.htm;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.transactions.bank.BankRival;
import dev.hunch.bench.transactions.bank.Load;
import dev.hunch.bench.transactions.bank.Rival;
import dev.hunch.bench.transactions.htm.HtmSummary.Row;
import dev.hunch.bench.transactions.htm.JmhRunner.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times hardware and software transactions under JMH, and prints a table for each load. */
@Command(
    name = "htm",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Compare hardware transactions with software, in blocks and ordered loops, under JMH.",
    footer = {
      "%nColumns:",
      "  million/s    Blocks of all threads, or iterations of the loop.",
      "  +/-          Half of JMH's 99.9%% confidence interval.",
      "  in hardware  The share of blocks or chunks that committed in hardware. The",
      "               others ran in software, and their time is in the rate.",
      "  CAUSE/1000   Hardware aborts per thousand blocks or chunks, by cause.",
      "The last two appear only if a row has tried hardware. A JVM warms in five JMH iterations,"
          + " and measures in five more. The exit status is 1 if a result is wrong."
    })
public final class HtmCommand extends BenchCommand {
  static final List<String> RIVALS =
      List.of(
          "hunch:norec:htm-binding=jni:htm=commit",
          "hunch:norec:htm-binding=ffi:htm=commit",
          "hunch:norec:htm-binding=ffi:htm=body",
          "hunch:htm=auto",
          "hunch:htm=off",
          "hunch:norec:htm=off",
          "hunch:tl2:htm=off",
          "hunch:tl2-eager:htm=off",
          "hunch:signature:htm=off",
          "hunch:signature-eager:htm=off",
          "lock");

  private static final double WARM_UP_SECONDS = 1;
  private static final double SLOW_WARM_UP_SECONDS = 5;

  /** Measures one row of a table. */
  private interface Timer {
    Measurement measure(JmhRunner runner, Rival rival) throws RunnerException;
  }

  private record Comparison(String title, List<? extends Rival> rivals, Timer timer) {}

  @Option(
      names = {"-r", "--rival"},
      split = ",",
      paramLabel = "NAME",
      description =
          "Time blocks only for these rivals, named as for bank, such as hunch:norec:htm=commit."
              + " Loops then run only if --chunk or --conflicts is given.")
  private List<String> names = new ArrayList<>(RIVALS);

  @Option(
      names = {"-t", "--threads"},
      split = ",",
      paramLabel = "N",
      description = "Numbers of threads (default: 2).")
  private List<Integer> threads = new ArrayList<>(List.of(2));

  @Option(
      names = "--reads",
      split = ",",
      paramLabel = "N",
      description = "Accounts that a transaction reads; it writes two of them (default: 2,32,512).")
  private List<Integer> reads = new ArrayList<>(List.of(2, 32, 512));

  @Option(
      names = "--accounts",
      split = ",",
      paramLabel = "N",
      description = "Sizes of the bank; fewer accounts mean more conflicts (default: 1000000,64).")
  private List<Integer> accounts = new ArrayList<>(List.of(1_000_000, 64));

  @Option(
      names = "--chunk",
      split = ",",
      paramLabel = "N",
      description = "Iterations in a chunk of the loop, from 1 to 4096 (default: 16,128).")
  private List<Integer> chunks = new ArrayList<>(List.of(16, 128));

  @Option(
      names = "--conflicts",
      split = ",",
      paramLabel = "PERCENT",
      description = "Share of chunks that read what the chunk before writes (default: 0,10).")
  private List<Integer> conflicts = new ArrayList<>(List.of(0, 10));

  @Option(names = "--only-loops", description = "Leave out the tables for blocks.")
  private boolean onlyLoops;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Time for measuring in each JVM (default: 1).")
  private double seconds = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description = "Time for warming each JVM (default: 1; 5 for htm=body and for Hunch's loops).")
  private @Nullable Double warmUpSeconds;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs for each row; 0 runs all in this one (default: 1).")
  private int forks = 1;

  @Mixin HelpOption help = new HelpOption();

  private final Progress progress;

  public HtmCommand(Progress progress) {
    this.progress = progress;
  }

  @Override
  public Integer call() {
    refuseMainOptions("the options of htm go after its name");
    if (Stream.of(names, threads, reads, accounts, chunks, conflicts).anyMatch(List::isEmpty)) {
      throw refusal(
          "--rival, --threads, --reads, --accounts, --chunk and --conflicts each need a value");
    }
    if (onlyLoops && isGiven("--rival", "--reads", "--accounts")) {
      throw refusal(
          "--rival, --reads and --accounts are for blocks, which --only-loops leaves out");
    }
    try {
      JmhRunner quick = runner(WARM_UP_SECONDS);
      JmhRunner slow = runner(SLOW_WARM_UP_SECONDS);
      List<Comparison> tables = new ArrayList<>();
      if (!onlyLoops) {
        tables.addAll(blockTables());
      }
      if (!isGiven("--rival") || isGiven("--chunk", "--conflicts")) {
        tables.addAll(loopTables());
      }
      print(compare(tables, quick, slow));
      return 0;
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    } catch (RunnerException e) {
      return fail("JMH failed: " + rootOf(e));
    }
  }

  private boolean isGiven(String... options) {
    return Stream.of(options).anyMatch(spec.commandLine().getParseResult()::hasMatchedOption);
  }

  private JmhRunner runner(double defaultWarmUp) {
    return new JmhRunner(
        Seconds.of(spec, "--warm-up", Objects.requireNonNullElse(warmUpSeconds, defaultWarmUp)),
        Seconds.of(spec, "--seconds", seconds),
        forks);
  }

  private List<Comparison> blockTables() {
    accounts.forEach(Load::requireAccounts);
    List<BankRival> rivals = names.stream().distinct().map(BankRival::named).toList();
    List<Comparison> tables = new ArrayList<>();
    for (int size : accounts) {
      for (Load load : Load.all(reads, threads)) {
        Timer timer = (runner, rival) -> runner.measure(rival, size, load);
        tables.add(new Comparison(HtmSummary.title(size, load), rivals, timer));
      }
    }
    return tables;
  }

  private List<Comparison> loopTables() {
    return LoopLoad.all(chunks, conflicts, threads).stream()
        .map(
            load ->
                new Comparison(
                    load.title(),
                    LoopRival.ALL,
                    (runner, rival) -> measureLoop(runner, rival, load)))
        .toList();
  }

  private static Measurement measureLoop(JmhRunner runner, Rival rival, LoopLoad load)
      throws RunnerException {
    return runner.measure(
        new OptionsBuilder()
            .include(Pattern.quote(ChunkBenchmark.class.getName()))
            .param("engine", rival.name())
            .param("chunk", String.valueOf(load.chunk()))
            .param("conflicts", String.valueOf(load.conflicts()))
            .param("threads", String.valueOf(load.threads()))
            .addProfiler(ChunkProfiler.class));
  }

  private String compare(List<Comparison> tables, JmhRunner quick, JmhRunner slow)
      throws RunnerException {
    List<Rival> all = new ArrayList<>();
    tables.forEach(table -> all.addAll(table.rivals()));
    var summary = new HtmSummary(all.stream().distinct().toList());
    int done = 0;
    try {
      for (Comparison table : tables) {
        List<Row> rows = new ArrayList<>();
        for (Rival rival : table.rivals()) {
          progress.show("measuring", done++, all.size(), rival.name());
          JmhRunner runner = rival.warmsSlowly() ? slow : quick;
          boolean available = rival.whyUnavailable().isEmpty();
          rows.add(new Row(rival, available ? table.timer().measure(runner, rival) : null));
        }
        summary.add(table.title(), rows);
      }
    } finally {
      progress.clear();
    }
    return summary.finish();
  }

  /** JMH hands over what a fork threw as a suppressed exception of the cause. */
  private static Throwable rootOf(Throwable failure) {
    if (failure.getSuppressed().length > 0) {
      return rootOf(failure.getSuppressed()[0]);
    }
    return failure.getCause() == null ? failure : rootOf(failure.getCause());
  }
}

package dev.hunch.bench.transactions.htm;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.transactions.bank.ForkedRace;
import dev.hunch.bench.transactions.bank.Load;
import dev.hunch.bench.transactions.bank.Rival;
import dev.hunch.bench.transactions.htm.HtmSummary.Row;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times hardware and software transactions under JMH, and prints a table for each load. */
@Command(
    name = "htm",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Compare hardware transactions with the software ones and one lock, under JMH.")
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

  @Option(
      names = {"-r", "--rival"},
      split = ",",
      paramLabel = "NAME",
      description = "Run only these, named as for bank, such as hunch:norec:htm=commit.")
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
      names = "--seconds",
      paramLabel = "S",
      description = "Time for measuring in each JVM (default: 1).")
  private double seconds = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description = "Time for warming each JVM (default: 1).")
  private double warmUpSeconds = 1;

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
    if (names.isEmpty() || threads.isEmpty() || reads.isEmpty() || accounts.isEmpty()) {
      throw refusal("--rival, --threads, --reads and --accounts each need a value");
    }
    try {
      accounts.forEach(Load::requireAccounts);
      var race =
          new ForkedRace(
              Seconds.of(spec, "--warm-up", warmUpSeconds),
              Seconds.of(spec, "--seconds", seconds),
              forks);
      List<Rival> rivals = names.stream().distinct().map(Rival::named).toList();
      print(compare(race, rivals, Load.all(reads, threads)));
      return 0;
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    } catch (RunnerException e) {
      return fail("JMH failed: " + rootOf(e));
    }
  }

  private String compare(ForkedRace race, List<Rival> rivals, List<Load> loads)
      throws RunnerException {
    var summary = new HtmSummary(rivals);
    int done = 0;
    try {
      for (int size : accounts) {
        for (Load load : loads) {
          List<Row> rows = new ArrayList<>();
          for (Rival rival : rivals) {
            progress.show(
                "measuring", done++, accounts.size() * loads.size() * rivals.size(), rival.name());
            boolean available = rival.whyUnavailable().isEmpty();
            rows.add(new Row(rival, available ? race.measure(rival, size, load) : null));
          }
          summary.add(HtmSummary.title(size, load), rows);
        }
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

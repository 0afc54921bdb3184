package dev.hunch.bench.transactions.bank;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.HelpOption;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.transactions.WrongAnswerException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Warms all rivals under all loads, then measures them and prints a table for each load. */
@Command(
    name = "bank",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Compare atomic blocks with other STMs and one lock, on bank transfers.",
    footer = {
      "%nColumns:",
      "  million/s   Transactions of all threads, with the time to pick the accounts.",
      "              It is the median of five rounds in which the rivals take turns.",
      "  over RIVAL  Hunch's rate divided by that of the best other STM in the table.",
      "  50%% ns ...  Percentiles of latency, from a separate pass. They include retries",
      "              and one reading of the clock. A thread starts a transaction when",
      "              its last one ends, so a pause counts once.",
      "%nThe exit status is 1 if the total of a bank has changed."
    })
public final class BankCommand extends BenchCommand {
  @Option(
      names = {"-r", "--rival"},
      split = ",",
      paramLabel = "NAME",
      completionCandidates = RivalNames.class,
      description =
          "Run only these, of: ${COMPLETION-CANDIDATES}. Hunch takes any settings, as in"
              + " hunch:norec:isolation=strong.")
  private List<String> names = new ArrayList<>(BankRival.NAMES);

  @Option(
      names = {"-t", "--threads"},
      split = ",",
      paramLabel = "N",
      description = "Numbers of threads (default: 1,2).")
  private List<Integer> threads = new ArrayList<>(List.of(1, 2));

  @Option(
      names = "--reads",
      split = ",",
      paramLabel = "N",
      description = "Accounts that a transaction reads; it writes two of them (default: 2,32).")
  private List<Integer> reads = new ArrayList<>(List.of(2, 32));

  @Option(
      names = "--accounts",
      paramLabel = "N",
      description = "Accounts in the bank; fewer mean more conflicts (default: 1000000).")
  private int accounts = 1_000_000;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Time for measuring each row (default: 0.3).")
  private double seconds = 0.3;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description = "Time for warming each row (default: 0.3).")
  private double warmUpSeconds = 0.3;

  @Mixin HelpOption help = new HelpOption();

  private final Progress progress;

  public BankCommand(Progress progress) {
    this.progress = progress;
  }

  @Override
  public Integer call() {
    refuseMainOptions("the options of bank go after its name");
    Duration warmUp = Seconds.of(spec, "--warm-up", warmUpSeconds);
    Duration time = Seconds.of(spec, "--seconds", seconds);
    try {
      compare(
          names.stream().distinct().map(BankRival::named).toList(),
          Load.all(reads, threads),
          warmUp,
          time);
      return 0;
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    } catch (OutOfMemoryError _) {
      throw refusal("out of memory; use fewer accounts or rivals, or set JAVA_OPTS=-Xmx...");
    } catch (WrongAnswerException e) {
      return fail(String.valueOf(e.getMessage()));
    }
  }

  private void compare(List<BankRival> rivals, List<Load> loads, Duration warmUp, Duration time) {
    if (rivals.isEmpty() || loads.isEmpty()) {
      throw refusal("--rival, --threads and --reads each need a value");
    }
    var summary = new BankSummary(accounts);
    try (var comparison = new BankComparison(rivals, accounts)) {
      for (int i = 0; i < loads.size(); i++) {
        progress.show("warming", i, loads.size(), BankSummary.title(loads.get(i)));
        comparison.warmUp(loads.get(i), warmUp);
      }
      for (int i = 0; i < loads.size(); i++) {
        progress.show("measuring", i, loads.size(), BankSummary.title(loads.get(i)));
        summary.add(loads.get(i), comparison.measure(loads.get(i), time));
      }
    } finally {
      progress.clear();
    }
    print(summary);
  }

  /** Lists the rivals in the help. */
  static final class RivalNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return BankRival.NAMES.iterator();
    }
  }
}

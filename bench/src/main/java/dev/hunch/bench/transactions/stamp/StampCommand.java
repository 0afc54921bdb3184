package dev.hunch.bench.transactions.stamp;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Page;
import dev.hunch.bench.cli.Progress;
import dev.hunch.bench.input.BadFileException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Loads the chosen STAMP applications, warms all of them, measures each, and prints the table. */
@Command(
    name = "stamp",
    description = "Run STAMP's applications sequentially and in atomic blocks (stamp --help).")
public final class StampCommand extends BenchCommand {
  private static final String COLUMNS_HELP =
      """
      Columns:
        sequential, Hunch    The median time of each version.
        speed-up             The sequential time divided by Hunch's.
        commits              Atomic blocks per run.
        serial               The share of blocks that ran serially: after too many
                             retries, or before Hunch had analysed them.
        retries/tx           Attempts thrown away, per commit.
        reads/tx, writes/tx  Mean read and write set sizes, without serial blocks.
        answer               WRONG if any run failed its check, warm-up included.
      Notes under the table give each input and the last transactional run's answer.
      The exit status is 1 if an answer is wrong, and 2 for a bad flag or file.
      """;

  @Parameters(paramLabel = "NAME-AND-FLAGS")
  private List<String> words = new ArrayList<>();

  private final List<Suite.Entry> suite;
  private final Progress progress;

  public StampCommand(List<Suite.Entry> suite, Progress progress) {
    this.suite = suite;
    this.progress = progress;
  }

  @Override
  public Integer call() throws BadFileException, IOException, InterruptedException {
    refuseMainOptions("options go after the name, as in: stamp all --threads 2");
    if (words.isEmpty()) {
      throw refusal("stamp needs an application, a configuration or all");
    }
    if (List.of("-h", "--help").contains(words.getFirst())) {
      print(overview());
      return 0;
    }
    StampRequest request = StampRequest.parse(suite, words, spec.commandLine());
    StampOptions options = request.options();
    if (options.help) {
      print(request.usage().commandLine().getUsageMessage());
      return 0;
    }
    if (options.asksForSweep()) {
      return new StampSweep(spec.commandLine(), progress).run(options);
    }
    List<Outcome> outcomes = measure(request);
    if (options.outcomesFile != null) {
      StampSweep.writeOutcomes(outcomes, options.outcomesFile);
    } else {
      print(StampSummary.of(options.threads(), outcomes));
    }
    return outcomes.stream().allMatch(Outcome::right) ? 0 : Main.FAILED;
  }

  /**
   * Warms every application before timing any, since Hunch is unrealistically fast in a JVM that
   * has compiled it for only one.
   */
  private List<Outcome> measure(StampRequest request) throws BadFileException {
    StampOptions options = request.options();
    Duration warmUp = options.warmUp(spec);
    Duration time = options.time(spec);
    Map<Map<String, String>, Hunch> bySettings = new HashMap<>();
    try {
      List<ProblemTimer> timers = load(request, bySettings);
      for (int i = 0; i < timers.size(); i++) {
        progress.show("warming", i, timers.size(), timers.get(i).name());
        timers.get(i).warmUp(warmUp);
      }
      List<Outcome> outcomes = new ArrayList<>();
      for (int i = 0; i < timers.size(); i++) {
        progress.show("measuring", i, timers.size(), timers.get(i).name());
        outcomes.add(timers.get(i).measure(time, options.atomic()));
      }
      return outcomes;
    } catch (OutOfMemoryError _) {
      throw refusal("out of memory; use a smaller input, or set JAVA_OPTS=-Xmx...");
    } finally {
      progress.clear();
      bySettings.values().forEach(Hunch::close);
    }
  }

  private List<ProblemTimer> load(StampRequest request, Map<Map<String, String>, Hunch> bySettings)
      throws BadFileException {
    int threads = request.options().threads();
    List<ProblemTimer> timers = new ArrayList<>();
    for (StampRequest.Choice choice : request.choices()) {
      progress.show("loading", timers.size(), request.choices().size(), choice.name());
      try {
        Hunch hunch =
            bySettings.computeIfAbsent(
                choice.application().settings(), request.options()::openHunch);
        timers.add(new ProblemTimer(choice.name(), choice.application().load(), hunch, threads));
      } catch (IllegalArgumentException e) {
        throw refusal(e);
      }
    }
    return timers;
  }

  private String overview() {
    var page = new Page();
    page.line("Usage: bench/run stamp NAME [FLAGS]");
    page.line("NAME --help lists the flags. They override those of a configuration.");
    page.line("NAME is one of the following; where names coincide, the configuration applies.");
    suite.forEach(entry -> page.line("  " + String.join(", ", StampRequest.names(entry).toList())));
    page.line("  all, which runs a mid-sized configuration of each application:");
    suite.forEach(entry -> page.line("    " + entry.midSized()));
    page.paragraph(COLUMNS_HELP.lines().toList());
    return page.toString();
  }
}

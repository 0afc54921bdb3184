package dev.hunch.bench.transactions.stamp;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Seconds;
import dev.hunch.bench.loops.harness.Harness;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The options that {@code bench/run stamp} adds to the flags of every application. */
final class StampOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Threads for the transactional version (default: hunch.threads, or all" + " processors).")
  private @Nullable Integer threads;

  @Option(
      names = "--atomic",
      paramLabel = "NAME",
      description =
          "A value of hunch.atomic, such as norec, or all to run each algorithm in a JVM of its own"
              + " (default: auto).")
  private String atomic = System.getProperty("hunch.atomic", "auto");

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "Time for measuring each application, with set-up and checks; at least three rounds run"
              + " (default: 4).")
  private double seconds = 4;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "Time for warming each transactional version, without set-up and checks (default: 2.5).")
  private double warmUpSeconds = 2.5;

  /** Where the outcomes go in place of the table, if a {@link StampSweep} started this JVM. */
  @Option(names = StampSweep.OUTCOMES_OPTION, hidden = true)
  @Nullable Path outcomesFile;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Adds these options to {@code command} and parses {@code words}, of which later ones win. */
  void parse(CommandSpec command, String threadsFlag, List<String> words) {
    for (OptionSpec option : CommandSpec.forAnnotatedObject(this).options()) {
      OptionSpec.Builder copy = option.toBuilder();
      boolean isThreads = option.longestName().equals("--threads");
      command.addOption((isThreads ? copy.names(threadsFlag, "--threads") : copy).build());
    }
    command.usageMessage().sortOptions(false).abbreviateSynopsis(true);
    new CommandLine(command)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .parseArgs(words.toArray(String[]::new));
  }

  String atomic() {
    return atomic.strip().toLowerCase(Locale.ROOT);
  }

  boolean asksForSweep() {
    return atomic().equals("all");
  }

  /** A system property overrides what the application asks for. */
  Hunch openHunch(Map<String, String> wanted) {
    Hunch.Builder settings = Hunch.builder().option("hunch.atomic", atomic);
    wanted.forEach((key, value) -> settings.option(key, System.getProperty(key, value)));
    return (threads == null ? settings : settings.threads(threads)).build();
  }

  int threads() {
    return threads == null ? Harness.defaultThreads() : threads;
  }

  Duration time(CommandSpec command) {
    return Seconds.of(command, "--seconds", seconds);
  }

  Duration warmUp(CommandSpec command) {
    return Seconds.of(command, "--warm-up", warmUpSeconds);
  }
}

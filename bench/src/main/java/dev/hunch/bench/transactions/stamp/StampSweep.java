package dev.hunch.bench.transactions.stamp;

import com.google.gson.Gson;
import dev.hunch.bench.cli.ChildJvm;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/**
 * Runs STAMP once for each algorithm, each in a JVM of its own. In a shared JVM the first algorithm
 * would have Hunch's code compiled for it alone, and the last for all of them.
 */
final class StampSweep {
  static final String OUTCOMES_OPTION = "--sweep-outcomes";
  static final List<String> ALGORITHMS =
      List.of("tl2", "tl2-eager", "norec", "signature", "signature-eager");

  private final CommandLine command;
  private final Progress progress;
  private final List<Outcome> outcomes = new ArrayList<>();

  StampSweep(CommandLine command, Progress progress) {
    this.command = command;
    this.progress = progress;
  }

  static void writeOutcomes(List<Outcome> outcomes, Path file) throws IOException {
    Files.writeString(file, new Gson().toJson(outcomes));
  }

  /** Prints the table, and returns the exit status. */
  int run(StampOptions options) throws IOException, InterruptedException {
    boolean failed = false;
    for (int i = 0; i < ALGORITHMS.size(); i++) {
      progress.show("algorithm", i, ALGORITHMS.size(), ALGORITHMS.get(i));
      int status = runAlgorithm(ALGORITHMS.get(i));
      progress.clear();
      // Bad input would be as bad for the others.
      if (i == 0 && status == Main.BAD_INPUT) {
        return status;
      }
      if (status != 0) {
        failed = true;
        command.getErr().printf("bench/run: %s ended with status %d%n", ALGORITHMS.get(i), status);
      }
    }
    PrintWriter out = command.getOut();
    out.print(StampSummary.of(options.threads(), outcomes));
    out.flush();
    return failed ? Main.FAILED : 0;
  }

  private int runAlgorithm(String algorithm) throws IOException, InterruptedException {
    Path file = Files.createTempFile("hunch-outcomes", ".json");
    try {
      List<String> arguments = new ArrayList<>(command.getParseResult().originalArgs());
      arguments.addAll(List.of("--atomic=" + algorithm, OUTCOMES_OPTION + "=" + file));
      int status = ChildJvm.run(Main.class, arguments, command.getErr(), progress);
      if (Files.size(file) > 0) {
        outcomes.addAll(List.of(new Gson().fromJson(Files.readString(file), Outcome[].class)));
      }
      return status;
    } finally {
      Files.delete(file);
    }
  }
}

package dev.hunch.bench.loops.harness;

import dev.hunch.bench.cli.ChildJvm;
import dev.hunch.bench.cli.Main;
import dev.hunch.bench.cli.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/**
 * Implements {@code --protocol all}: runs the {@link LoopsCommand} once for each protocol, in a JVM
 * of its own. In a shared JVM, the JIT would compile Hunch's code to suit the first protocol.
 */
public final class ProtocolSweep {
  public static final List<String> PROTOCOLS =
      List.of(
          "auto",
          "page-table",
          "address-owner",
          "adaptive",
          "version-copy",
          "signature",
          "timestamp",
          "invalidation");

  private final CommandLine command;
  private final Progress progress;
  private final Map<String, ProtocolResults> results = new LinkedHashMap<>();
  private final Map<String, String> failures = new LinkedHashMap<>();

  ProtocolSweep(CommandLine command, Progress progress) {
    this.command = command;
    this.progress = progress;
  }

  /** Prints the tables, and returns the exit status. */
  int run(String source) throws IOException, InterruptedException {
    for (int i = 0; i < PROTOCOLS.size(); i++) {
      progress.show("protocol", i, PROTOCOLS.size(), PROTOCOLS.get(i));
      int status = runProtocol(PROTOCOLS.get(i));
      progress.clear();
      // The other protocols would refuse the same input.
      if (i == 0 && status == Main.BAD_INPUT) {
        return status;
      }
    }
    PrintWriter out = command.getOut();
    out.print(SweepSummary.of(source, results, failures));
    out.flush();
    boolean identical = results.values().stream().allMatch(each -> each.differences().isEmpty());
    return identical && failures.isEmpty() ? 0 : Main.FAILED;
  }

  private int runProtocol(String protocol) throws IOException, InterruptedException {
    Path resultsFile = Files.createTempFile("hunch-results", ".json");
    try {
      List<String> arguments =
          new ArrayList<>(
              List.of("--sweep-protocol=" + protocol, "--sweep-results=" + resultsFile));
      arguments.addAll(command.getParseResult().originalArgs());
      int status = ChildJvm.run(Main.class, arguments, command.getErr(), progress);
      if (Files.size(resultsFile) > 0) {
        results.put(protocol, ProtocolResults.read(resultsFile));
      } else {
        failures.put(protocol, "its JVM ended with status " + status);
      }
      return status;
    } finally {
      Files.delete(resultsFile);
    }
  }
}

package dev.hunch.bench.loops;

import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.transactions.bank.BankBenchmark;
import dev.hunch.bench.transactions.htm.ChunkBenchmark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.NoBenchmarksException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Hands its arguments to JMH, after filling in the loops and the rivals. */
@Command(
    name = "jmh",
    description =
        "Run the JMH benchmarks, with JMH's own options (jmh -h). -p loop=kmeans,spmv:hunch picks"
            + " workloads or single versions; jmh Bank runs the bank's rivals, and jmh Page the"
            + " vector and scalar code for pages.")
public final class JmhCommand extends BenchCommand {
  @Parameters(paramLabel = "JMH-ARGUMENT")
  private List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    refuseMainOptions("jmh takes none of the main job's options; use -Dhunch.NAME=VALUE and -p");
    String[] words =
        arguments.stream().map(word -> word.equals("--help") ? "-h" : word).toArray(String[]::new);
    try {
      var given = new CommandLineOptions(words);
      if (given.shouldHelp()
          || given.shouldList()
          || given.shouldListWithParams()
          || given.shouldListProfilers()
          || given.shouldListResultFormats()) {
        org.openjdk.jmh.Main.main(words);
      } else {
        new Runner(completed(given)).run();
      }
      return 0;
    } catch (CommandLineOptionException | IllegalArgumentException e) {
      throw refusal(e);
    } catch (NoBenchmarksException _) {
      throw refusal("no benchmark matches; name Bank or Page, or pick workloads with -p loop=NAME");
    } catch (RunnerException e) {
      return fail("JMH failed: " + e.getMessage());
    }
  }

  /** A wrong result must end the run with an error, which by default JMH would only print. */
  private static Options completed(CommandLineOptions given) {
    List<String> loops = LoopBenchmark.loopsMatching(given.getParameter("loop").orElse(List.of()));
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .parent(given)
            .param("loop", loops.toArray(String[]::new))
            .shouldFailOnError(given.shouldFailOnError().orElse(true));
    // The others run only when named, so that -p loop=NAME is enough to pick one loop.
    if (given.getIncludes().isEmpty()) {
      return options
          .exclude(BankBenchmark.class.getName())
          .exclude(ChunkBenchmark.class.getName())
          .exclude(PageBenchmark.class.getName())
          .build();
    }
    PageBenchmark.check(given);
    return options
        .param("rival", BankBenchmark.checkedRivals(given).toArray(String[]::new))
        .build();
  }
}

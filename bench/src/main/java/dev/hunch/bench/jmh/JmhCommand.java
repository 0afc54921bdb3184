package dev.hunch.bench.jmh;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.BenchCommand;
import dev.hunch.bench.cli.JmhParameters;
import dev.hunch.bench.transactions.bank.BankBenchmark;
import dev.hunch.bench.transactions.htm.ChunkBenchmark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.NoBenchmarksException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * {@code bench/run jmh}: checks the parameters, fills in the default loops and bank versions, and
 * runs JMH.
 */
@Command(
    name = "jmh",
    description =
        "Run the JMH benchmarks, with JMH's own options (jmh -h). -p loop=kmeans,spmv:hunch picks"
            + " workloads or single versions, and -p protocol=auto,page-table gives Hunch a row for"
            + " each; jmh Bank runs the bank's rivals, and jmh Page the vector and scalar code for"
            + " pages.")
public final class JmhCommand extends BenchCommand {
  @Parameters(paramLabel = "JMH-ARGUMENT")
  private List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    refuseMainOptions("jmh takes no options before its name; use -Dhunch.NAME=VALUE and -p");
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
  private Options completed(CommandLineOptions given) throws NoBenchmarksException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .parent(given)
            .shouldFailOnError(given.shouldFailOnError().orElse(true));
    // The other benchmarks run only when named, so that -p loop=NAME is enough to pick one loop.
    if (given.getIncludes().isEmpty()) {
      options.include(LoopBenchmark.class.getName());
    }
    Set<BenchmarkListEntry> selected = selected(options.build());
    JmhParameters.requireKnown(arguments, given, parameters(selected));
    checkSettings();
    if (has(selected, LoopBenchmark.class)) {
      options.param("loop", LoopBenchmark.checkedLoops(given).toArray(String[]::new));
    }
    if (has(selected, BankBenchmark.class)) {
      options.param("rival", BankBenchmark.checkedRivals(given).toArray(String[]::new));
    }
    ChunkBenchmark.check(given);
    PageBenchmark.check(given);
    return options.build();
  }

  private void checkSettings() {
    try {
      Hunch.builder().build().close();
    } catch (IllegalStateException noHardware) {
      throw refusal(noHardware);
    }
  }

  private static Set<BenchmarkListEntry> selected(Options options) throws NoBenchmarksException {
    var silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);
    Set<BenchmarkListEntry> selected =
        BenchmarkList.defaultList().find(silent, options.getIncludes(), options.getExcludes());
    if (selected.isEmpty()) {
      throw new NoBenchmarksException();
    }
    return selected;
  }

  private static Set<String> parameters(Set<BenchmarkListEntry> selected) {
    Set<String> names = new TreeSet<>();
    selected.forEach(entry -> names.addAll(entry.getParams().orElse(Map.of()).keySet()));
    if (has(selected, LoopBenchmark.class)) {
      names.add(LoopBenchmark.PROTOCOL);
    }
    return names;
  }

  private static boolean has(Set<BenchmarkListEntry> selected, Class<?> benchmark) {
    return selected.stream()
        .anyMatch(entry -> entry.getUserClassQName().equals(benchmark.getName()));
  }
}

package dev.hunch.bench.transactions.htm;

import dev.hunch.AtomicStats;
import dev.hunch.bench.transactions.bank.BankBenchmark;
import dev.hunch.bench.transactions.bank.Load;
import dev.hunch.bench.transactions.bank.Rival;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark at a time, in JVMs of its own and without JMH's output. */
record JmhRunner(Duration warmUp, Duration time, int forks) {
  private static final int ITERATIONS = 5;

  /**
   * What the measured iterations did.
   *
   * @param rate million blocks, or iterations of a loop, a second
   * @param error half of JMH's 99.9% confidence interval for the rate
   * @param transactions Hunch's blocks or chunks that took effect, in hardware or in software
   */
  record Measurement(
      double rate,
      double error,
      long transactions,
      long hardwareCommits,
      Map<String, Long> aborts) {}

  JmhRunner {
    if (forks < 0) {
      throw new IllegalArgumentException("forks must be 0 or more, not " + forks);
    }
  }

  /** Fails if the fork finds the rival unavailable, or its bank's total changed. */
  Measurement measure(Rival rival, int accounts, Load load) throws RunnerException {
    return measure(
        new OptionsBuilder()
            .include(Pattern.quote(BankBenchmark.class.getName()))
            .param("rival", rival.name())
            .param("accounts", String.valueOf(accounts))
            .param("reads", String.valueOf(load.reads()))
            .threads(load.threads())
            .addProfiler(BlockProfiler.class));
  }

  /** Runs one benchmark, with a profiler that gives {@link BlockProfiler#results}. */
  Measurement measure(ChainedOptionsBuilder benchmark) throws RunnerException {
    var options =
        benchmark
            .forks(forks)
            .warmupIterations(ITERATIONS)
            .warmupTime(iteration(warmUp))
            .measurementIterations(ITERATIONS)
            .measurementTime(iteration(time))
            .shouldFailOnError(true);
    RunResult result = new Runner(options.build(), silence()).runSingle();
    Map<String, Long> aborts = new LinkedHashMap<>();
    for (String cause : causesIn(result)) {
      aborts.put(cause, count(result, BlockProfiler.ABORTS + cause));
    }
    return new Measurement(
        result.getPrimaryResult().getScore(),
        result.getPrimaryResult().getScoreError(),
        count(result, BlockProfiler.TRANSACTIONS),
        count(result, BlockProfiler.COMMITS),
        aborts);
  }

  /** JMH sorts its labels. This restores the order of {@link AtomicStats}, with others last. */
  private static List<String> causesIn(RunResult result) {
    List<String> order = List.copyOf(AtomicStats.total().hardwareAborts().keySet());
    return result.getSecondaryResults().keySet().stream()
        .filter(label -> label.startsWith(BlockProfiler.ABORTS))
        .map(label -> label.substring(BlockProfiler.ABORTS.length()))
        .sorted(
            Comparator.comparingInt(it -> order.contains(it) ? order.indexOf(it) : order.size()))
        .toList();
  }

  /** JMH's own silent mode still passes on each fork's notice about the Vector API. */
  private static OutputFormat silence() {
    var nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    return OutputFormatFactory.createFormatInstance(nowhere, VerboseMode.SILENT);
  }

  private static TimeValue iteration(Duration all) {
    return TimeValue.milliseconds(Math.max(1, all.toMillis() / ITERATIONS));
  }

  private static long count(RunResult result, String label) {
    return Math.round(Objects.requireNonNull(result.getSecondaryResults().get(label)).getScore());
  }
}

package dev.hunch.bench.transactions.stamp;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Application.Run;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Times and checks the two versions of a problem. They take turns, so that noise affects both
 * alike.
 */
final class ProblemTimer {
  private static final int LEAST_ROUNDS = 3;

  private record TimedRun(long nanos, AtomicStats stats, String answer) {}

  private record Round(TimedRun sequential, TimedRun transactional) {}

  private final String name;
  private final Problem problem;
  private final Hunch hunch;
  private final int threads;
  private @Nullable String firstError;

  ProblemTimer(String name, Problem problem, Hunch hunch, int threads) {
    this.name = name;
    this.problem = problem;
    this.hunch = hunch;
    this.threads = threads;
  }

  String name() {
    return name;
  }

  /** Warms until the transactional version itself has run for {@code time}. */
  void warmUp(Duration time) {
    for (long left = time.toNanos(); left > 0; ) {
      left -= round().transactional().nanos();
    }
  }

  /** Measures for about {@code time}, set-up and checks included. */
  Outcome measure(Duration time, String atomic) {
    List<Round> rounds = rounds(time);
    double commits = total(rounds, AtomicStats::commits);
    double serial = total(rounds, AtomicStats::serialRuns);
    double optimistic = Math.max(1, commits - serial);
    return new Outcome(
        name,
        atomic,
        problem.input(),
        median(rounds, round -> round.sequential().nanos()),
        median(rounds, round -> round.transactional().nanos()),
        new Outcome.Blocks(
            commits / rounds.size(),
            serial / Math.max(1, commits),
            total(rounds, AtomicStats::retries) / Math.max(1, commits),
            total(rounds, AtomicStats::reads) / optimistic,
            total(rounds, AtomicStats::writes) / optimistic),
        firstError == null,
        firstError == null ? rounds.getLast().transactional().answer() : firstError);
  }

  private List<Round> rounds(Duration time) {
    List<Round> rounds = new ArrayList<>();
    long end = System.nanoTime() + time.toNanos();
    while (rounds.size() < LEAST_ROUNDS || System.nanoTime() - end < 0) {
      rounds.add(round());
    }
    return rounds;
  }

  private Round round() {
    TimedRun sequential = timeAndCheck("sequential", problem.sequential());
    try (Arena arena = Arena.ofShared()) {
      Run transactional = problem.transactional(hunch, threads, arena);
      return new Round(sequential, timeAndCheck("transactional", transactional));
    }
  }

  private TimedRun timeAndCheck(String version, Run run) {
    AtomicStats before = AtomicStats.total();
    long start = System.nanoTime();
    run.solve();
    long nanos = System.nanoTime() - start;
    AtomicStats stats = AtomicStats.total().minus(before);
    try {
      return new TimedRun(nanos, stats, run.check());
    } catch (WrongAnswerException wrong) {
      if (firstError == null) {
        firstError = "in a " + version + " run, " + wrong.getMessage();
      }
      return new TimedRun(nanos, stats, "");
    }
  }

  private static double total(List<Round> rounds, ToLongFunction<AtomicStats> count) {
    return rounds.stream().map(round -> round.transactional().stats()).mapToLong(count).sum();
  }

  private static double median(List<Round> rounds, ToLongFunction<Round> nanos) {
    long[] sorted = rounds.stream().mapToLong(nanos).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2.0;
  }
}

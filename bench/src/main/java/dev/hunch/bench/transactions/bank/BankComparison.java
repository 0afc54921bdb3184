package dev.hunch.bench.transactions.bank;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.openhft.chronicle.core.util.Histogram;

/** Measures several rivals in one JVM. They take turns, so that noise affects all of them alike. */
final class BankComparison implements AutoCloseable {
  /** Odd, so that one round is the median. */
  private static final int ROUNDS = 5;

  /** A rival's median transactions a second under one load, and its latencies in nanoseconds. */
  record Score(BankRival rival, double rate, Histogram latencies) {}

  private final List<BankTimer> timers;

  /** Opens a bank for each rival. Refuses a bad count with {@link IllegalArgumentException}. */
  BankComparison(List<BankRival> rivals, int accounts) {
    Load.requireAccounts(accounts);
    timers = rivals.stream().map(rival -> new BankTimer(rival, accounts)).toList();
  }

  /** Runs each rival for {@code time}: half in the latency pass and half in the throughput pass. */
  void warmUp(Load load, Duration time) {
    for (BankTimer timer : timers) {
      var _ = timer.latencies(load, time.dividedBy(2));
      var _ = timer.rate(load, time.dividedBy(2));
    }
  }

  /**
   * Measures each rival's rate for {@code time}, and then its latencies for a third of that. They
   * are separate passes because reading the clock would slow the fastest rivals most.
   *
   * @throws WrongAnswerException if a bank's total has changed
   */
  List<Score> measure(Load load, Duration time) {
    double[][] rates = new double[timers.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < timers.size(); i++) {
        rates[i][round] = timers.get(i).rate(load, time.dividedBy(ROUNDS));
      }
    }
    List<Score> scores = new ArrayList<>();
    for (int i = 0; i < timers.size(); i++) {
      BankTimer timer = timers.get(i);
      Arrays.sort(rates[i]);
      Histogram latencies = timer.latencies(load, time.dividedBy(3));
      scores.add(new Score(timer.rival, rates[i][ROUNDS / 2], latencies));
      timer.audit();
    }
    return scores;
  }

  @Override
  public void close() {
    timers.forEach(BankTimer::close);
  }
}

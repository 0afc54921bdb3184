package dev.hunch.bench.transactions.bank;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.openhft.chronicle.core.util.Histogram;

/** Rivals in one JVM. They take turns, so that noise reaches all of them. */
public final class Race implements AutoCloseable {
  /** Odd, so that one of them is the median. */
  private static final int ROUNDS = 5;

  /** A rival's median transactions a second under one load, and its latencies in nanoseconds. */
  public record Score(Rival rival, double rate, Histogram latencies) {}

  private final List<Entrant> entrants;

  /** Opens a bank for each rival. Refuses a bad count with {@link IllegalArgumentException}. */
  public Race(List<Rival> rivals, int accounts) {
    Load.requireAccounts(accounts);
    entrants = rivals.stream().map(rival -> new Entrant(rival, accounts)).toList();
  }

  /** Runs each rival for {@code time}, through both kinds of pass. */
  public void warmUp(Load load, Duration time) {
    for (Entrant entrant : entrants) {
      var _ = entrant.latencies(load, time.dividedBy(2));
      var _ = entrant.rate(load, time.dividedBy(2));
    }
  }

  /**
   * Measures each rival's rate for {@code time}, and then its latencies for a third of that. They
   * are separate passes because reading the clock would slow the fastest rivals most.
   *
   * @throws dev.hunch.bench.transactions.stamp.WrongAnswerException if a bank's total has changed
   */
  public List<Score> measure(Load load, Duration time) {
    double[][] rates = new double[entrants.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < entrants.size(); i++) {
        rates[i][round] = entrants.get(i).rate(load, time.dividedBy(ROUNDS));
      }
    }
    List<Score> scores = new ArrayList<>();
    for (int i = 0; i < entrants.size(); i++) {
      Entrant entrant = entrants.get(i);
      Arrays.sort(rates[i]);
      Histogram latencies = entrant.latencies(load, time.dividedBy(3));
      scores.add(new Score(entrant.rival, rates[i][ROUNDS / 2], latencies));
      entrant.audit();
    }
    return scores;
  }

  @Override
  public void close() {
    entrants.forEach(Entrant::close);
  }
}

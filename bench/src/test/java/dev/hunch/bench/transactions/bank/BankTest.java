package dev.hunch.bench.transactions.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.AtomicStats;
import dev.hunch.bench.transactions.Threads;
import dev.hunch.bench.transactions.WrongAnswerException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BankTest {
  private static final int OVERLAPS = 50;
  private static final int TRANSACTIONS = 1000;

  static List<String> rivals() {
    return BankRival.NAMES;
  }

  @ParameterizedTest
  @MethodSource("rivals")
  void keepsItsTotalWhileTransactionsOverlap(String name) {
    try (Bank bank = BankRival.named(name).open(8)) {
      var running = new AtomicInteger();
      var overlaps = new AtomicInteger();
      // No thread stops before enough transactions have begun during another.
      Threads.run(
          3,
          thread -> {
            var client = new Client(bank, thread == 0 ? 32 : 2, thread);
            for (int done = 0; done < TRANSACTIONS || overlaps.get() < OVERLAPS; done++) {
              client.choose();
              if (running.incrementAndGet() > 1) {
                overlaps.incrementAndGet();
              }
              client.transact();
              running.decrementAndGet();
            }
          });
      assertThat(balances(bank)).anyMatch(balance -> balance != Bank.OPENING_BALANCE);
      bank.audit(name);
    }
  }

  @ParameterizedTest
  @MethodSource("rivals")
  void doesTheSameWorkAsTheLock(String name) {
    for (int reads : List.of(2, 32, 200)) {
      assertThat(afterTransactions(name, reads)).isEqualTo(afterTransactions("lock", reads));
    }
  }

  @Test
  void theFirstTransactionsOfHunchAreOptimistic() {
    try (Bank bank = BankRival.named("hunch").open(8)) {
      AtomicStats before = AtomicStats.total();
      bank.transaction(new int[] {3, 5, 6}).run();
      AtomicStats blocks = AtomicStats.total().minus(before);
      assertThat(blocks.serialRuns()).isZero();
      assertThat(blocks.reads()).isEqualTo(3);
    }
  }

  @Test
  void auditNoticesMoneyFromNowhere() {
    try (Bank bank = BankRival.named("lock").open(2)) {
      // The second write of a transfer to the same account hides the first.
      bank.transaction(new int[] {0, 0}).run();
      assertThatThrownBy(() -> bank.audit("lock"))
          .isInstanceOf(WrongAnswerException.class)
          .hasMessage("lock holds a total of 2001, not 2000");
    }
  }

  @Test
  void latenciesOfAllThreadsAreMerged() {
    try (var timer = new BankTimer(BankRival.named("lock"), 8)) {
      long ofOne = timer.latencies(new Load(2, 1), Duration.ZERO).totalCount();
      assertThat(timer.latencies(new Load(2, 3), Duration.ZERO).totalCount())
          .isPositive()
          .isEqualTo(3 * ofOne);
    }
  }

  private static List<Long> afterTransactions(String name, int reads) {
    try (Bank bank = BankRival.named(name).open(300)) {
      var client = new Client(bank, reads, 7);
      for (int i = 0; i < 50; i++) {
        client.choose();
        client.transact();
      }
      return balances(bank);
    }
  }

  private static List<Long> balances(Bank bank) {
    return IntStream.range(0, bank.accounts()).mapToObj(bank::balance).toList();
  }
}

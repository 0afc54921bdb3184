package dev.hunch.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The budget on a made-up clock. */
class ForkBudgetTest {
  private static final long MILLI = 1_000_000;

  private final ForkBudget budget = new ForkBudget();

  @Test
  void forksThatAlwaysLoseCostASmallShareOfTheTime() {
    long lost = 0;
    for (int millis = 0; millis < 10_000; millis++) {
      if (!budget.isInDebt()) {
        budget.add(-20 * MILLI);
        lost += 20;
      }
      budget.countTime(MILLI);
    }

    assertThat(lost).isBetween(100L, 400L);
  }

  @Test
  void savingsCoverLossesInTheirOwnCallOnly() {
    budget.add(500 * MILLI);
    budget.add(-100 * MILLI);
    assertThat(budget.isInDebt()).isFalse();

    budget.endCall();
    budget.add(-100 * MILLI);
    assertThat(budget.isInDebt()).isTrue();
  }

  @Test
  void theFirstDebtIsSoonPaidHoweverLarge() {
    budget.add(-1_000 * MILLI);
    budget.countTime(MILLI);
    assertThat(budget.isInDebt()).isTrue();

    budget.countTime(50 * MILLI);
    assertThat(budget.isInDebt()).isFalse();
  }
}

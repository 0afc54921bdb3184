package dev.hunch.bench.transactions.bank;

import java.util.SplittableRandom;

/**
 * Runs one thread's transactions, on uniformly random accounts. It allocates nothing per
 * transaction.
 */
final class Client {
  private final int accounts;
  private final int[] chosen;
  private final Runnable transaction;
  private final SplittableRandom random;

  Client(Bank bank, int reads, long seed) {
    accounts = bank.accounts();
    chosen = new int[reads];
    transaction = bank.transaction(chosen);
    random = new SplittableRandom(seed);
  }

  /** Picks the accounts of the next transaction. Those that it only reads may repeat. */
  void choose() {
    int from = below(accounts);
    int other = below(accounts - 1);
    chosen[0] = from;
    chosen[1] = other < from ? other : other + 1;
    for (int i = 2; i < chosen.length; i++) {
      chosen[i] = below(accounts);
    }
  }

  void transact() {
    transaction.run();
  }

  /** Avoids the division in {@code nextInt(bound)}, which would slow the fastest rivals most. */
  private int below(int bound) {
    return (int) Math.unsignedMultiplyHigh(random.nextLong(), bound);
  }
}

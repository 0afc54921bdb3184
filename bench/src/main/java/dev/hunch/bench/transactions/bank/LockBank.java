package dev.hunch.bench.transactions.bank;

import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;

/** A plain array under one unfair lock. */
final class LockBank implements Bank {
  private final ReentrantLock lock = new ReentrantLock();

  /** Read and written by any thread that holds {@link #lock}. */
  private final long[] balances;

  LockBank(int accounts) {
    balances = new long[accounts];
    Arrays.fill(balances, OPENING_BALANCE);
  }

  @Override
  public int accounts() {
    return balances.length;
  }

  @Override
  public Runnable transaction(int[] chosen) {
    return () -> {
      lock.lock();
      try {
        long from = balances[chosen[0]];
        long to = balances[chosen[1]];
        long sum = from + to;
        for (int i = 2; i < chosen.length; i++) {
          sum += balances[chosen[i]];
        }
        long amount = Bank.amount(sum);
        balances[chosen[0]] = from - amount;
        balances[chosen[1]] = to + amount;
      } finally {
        lock.unlock();
      }
    };
  }

  @Override
  public long balance(int account) {
    return balances[account];
  }
}

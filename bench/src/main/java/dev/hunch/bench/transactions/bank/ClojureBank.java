package dev.hunch.bench.transactions.bank;

import clojure.lang.LockingTransaction;
import clojure.lang.Ref;
import clojure.lang.Util;
import java.util.Arrays;
import java.util.concurrent.Callable;

/**
 * Clojure's refs, through the calls behind {@code dosync}, {@code deref} and {@code ref-set}.
 * Without {@code ensure} that gives snapshot isolation, which is its fastest.
 */
final class ClojureBank implements Bank {
  private final Ref[] balances;

  ClojureBank(int accounts) {
    balances = new Ref[accounts];
    Arrays.setAll(balances, _ -> new Ref(OPENING_BALANCE));
  }

  @Override
  public int accounts() {
    return balances.length;
  }

  @Override
  public Runnable transaction(int[] chosen) {
    Callable<Boolean> block =
        () -> {
          long from = (long) balances[chosen[0]].deref();
          long to = (long) balances[chosen[1]].deref();
          long sum = from + to;
          for (int i = 2; i < chosen.length; i++) {
            sum += (long) balances[chosen[i]].deref();
          }
          long amount = Bank.amount(sum);
          balances[chosen[0]].set(from - amount);
          balances[chosen[1]].set(to + amount);
          return true;
        };
    return () -> {
      try {
        LockingTransaction.runInTransaction(block);
      } catch (Exception e) {
        throw Util.sneakyThrow(e);
      }
    };
  }

  @Override
  public long balance(int account) {
    return (long) balances[account].deref();
  }
}

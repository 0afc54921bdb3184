package dev.hunch.bench.transactions.bank;

import java.util.Arrays;
import scala.Function1;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.MaybeTxn$;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.Ref$;
import scala.concurrent.stm.TxnExecutor;
import scala.runtime.BoxedUnit;

/** ScalaSTM with a {@code Ref[Long]} for each account, called as compiled Scala calls it. */
final class ScalaRefBank implements Bank {
  private final Ref<Object>[] balances;

  @SuppressWarnings("unchecked") // A list would add a check to every access.
  ScalaRefBank(int accounts) {
    balances = (Ref<Object>[]) new Ref<?>[accounts];
    Arrays.setAll(balances, _ -> Ref$.MODULE$.apply(OPENING_BALANCE));
  }

  @Override
  public int accounts() {
    return balances.length;
  }

  @Override
  public Runnable transaction(int[] chosen) {
    Function1<InTxn, Object> block =
        txn -> {
          long from = (long) balances[chosen[0]].get(txn);
          long to = (long) balances[chosen[1]].get(txn);
          long sum = from + to;
          for (int i = 2; i < chosen.length; i++) {
            sum += (long) balances[chosen[i]].get(txn);
          }
          long amount = Bank.amount(sum);
          balances[chosen[0]].set(from - amount, txn);
          balances[chosen[1]].set(to + amount, txn);
          return BoxedUnit.UNIT;
        };
    TxnExecutor atomic = TxnExecutor.defaultAtomic();
    return () -> atomic.apply(block, MaybeTxn$.MODULE$.unknown());
  }

  @Override
  public long balance(int account) {
    return (long) balances[account].single().get();
  }
}

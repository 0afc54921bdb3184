package dev.hunch.bench.transactions.bank;

import scala.Function1;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.MaybeTxn$;
import scala.concurrent.stm.TArray;
import scala.concurrent.stm.TxnExecutor;
import scala.reflect.ClassTag$;
import scala.runtime.BoxedUnit;

/** ScalaSTM with one {@code TArray[Long]}, which stores its elements unboxed. */
final class ScalaArrayBank implements Bank {
  private final TArray<Object> balances;

  ScalaArrayBank(int accounts) {
    balances = TArray.ofDim(accounts, ClassTag$.MODULE$.Long());
    for (int account = 0; account < accounts; account++) {
      balances.single().update(account, OPENING_BALANCE);
    }
  }

  @Override
  public int accounts() {
    return balances.length();
  }

  @Override
  public Runnable transaction(int[] chosen) {
    Function1<InTxn, Object> block =
        txn -> {
          long from = (long) balances.apply(chosen[0], txn);
          long to = (long) balances.apply(chosen[1], txn);
          long sum = from + to;
          for (int i = 2; i < chosen.length; i++) {
            sum += (long) balances.apply(chosen[i], txn);
          }
          long amount = Bank.amount(sum);
          balances.update(chosen[0], from - amount, txn);
          balances.update(chosen[1], to + amount, txn);
          return BoxedUnit.UNIT;
        };
    TxnExecutor atomic = TxnExecutor.defaultAtomic();
    return () -> atomic.apply(block, MaybeTxn$.MODULE$.unknown());
  }

  @Override
  public long balance(int account) {
    return (long) balances.single().apply(account);
  }
}

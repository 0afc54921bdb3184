package dev.hunch.bench.transactions.bank;

import java.util.Arrays;
import org.multiverse.api.TxnExecutor;
import org.multiverse.api.callables.TxnVoidCallable;
import org.multiverse.stms.gamma.GammaStm;
import org.multiverse.stms.gamma.GammaStmConfig;
import org.multiverse.stms.gamma.transactionalobjects.GammaTxnLong;

/** Multiverse with a primitive reference for each account, at its default snapshot isolation. */
final class MultiverseBank implements Bank {
  private final GammaTxnLong[] balances;
  private final GammaStm stm;

  MultiverseBank(int accounts) {
    var config = new GammaStmConfig();
    config.maxRetries = Integer.MAX_VALUE;
    // These transactions never wait for a change, and always write new values.
    config.blockingAllowed = false;
    config.dirtyCheck = false;
    stm = new GammaStm(config);
    balances = new GammaTxnLong[accounts];
    Arrays.setAll(balances, _ -> new GammaTxnLong(stm, OPENING_BALANCE));
  }

  @Override
  public int accounts() {
    return balances.length;
  }

  @Override
  public Runnable transaction(int[] chosen) {
    TxnVoidCallable block =
        txn -> {
          long from = balances[chosen[0]].get(txn);
          long to = balances[chosen[1]].get(txn);
          long sum = from + to;
          for (int i = 2; i < chosen.length; i++) {
            sum += balances[chosen[i]].get(txn);
          }
          long amount = Bank.amount(sum);
          balances[chosen[0]].set(txn, from - amount);
          balances[chosen[1]].set(txn, to + amount);
        };
    // An executor learns the size of its transactions, so a shared one would slow the small ones.
    TxnExecutor executor = stm.newTxnFactoryBuilder().newTxnExecutor();
    return () -> executor.execute(block);
  }

  @Override
  public long balance(int account) {
    return balances[account].atomicGet();
  }
}

package dev.hunch.bench.transactions.bank;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.util.stream.IntStream;

/** A bank is an array of accounts that threads change in transactions. */
interface Bank extends AutoCloseable {
  long OPENING_BALANCE = 1000;

  /** How much a transaction moves. It depends on every balance read, so no read can be dropped. */
  static long amount(long sumOfBalances) {
    return 1 + (sumOfBalances & 7);
  }

  int accounts();

  /**
   * Returns a transaction that one thread may run again and again. Each run reads the accounts that
   * are then in {@code chosen}, and moves their {@link #amount} from the first to the second, which
   * must differ. With two accounts that is a plain transfer.
   */
  Runnable transaction(int[] chosen);

  /** Returns a balance. Call it only while no transaction runs. */
  long balance(int account);

  /** Throws {@link WrongAnswerException} if money has appeared or vanished. */
  default void audit(String name) {
    long total = IntStream.range(0, accounts()).mapToLong(this::balance).sum();
    long expected = OPENING_BALANCE * accounts();
    if (total != expected) {
      throw new WrongAnswerException(name + " holds a total of " + total + ", not " + expected);
    }
  }

  @Override
  default void close() {}
}

package dev.hunch.bench.transactions.bank;

import dev.hunch.AtomicStats;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import java.lang.foreign.Arena;
import java.time.Duration;

/**
 * A bank in Hunch's atomic blocks, on an off-heap array. Its block reads and writes the balances,
 * as the other STMs do, and uses no reductions.
 */
final class HunchBank implements Bank {
  private static final Duration ANALYSIS_TIMEOUT = Duration.ofSeconds(10);
  private static final int BLOCKS_PER_CHECK = 1000;

  private final Hunch hunch;
  private final Arena arena = Arena.ofShared();
  private final LongArray balances;

  HunchBank(Hunch.Builder settings, int accounts) {
    hunch = settings.build();
    balances = LongArray.allocate(arena, accounts);
    awaitAnalysis();
    balances.fill(OPENING_BALANCE);
  }

  @Override
  public int accounts() {
    return balances.intLength();
  }

  @Override
  public Runnable transaction(int[] chosen) {
    Block<RuntimeException> block =
        tx -> {
          long from = balances.get(tx, chosen[0]);
          long to = balances.get(tx, chosen[1]);
          long sum = from + to;
          for (int i = 2; i < chosen.length; i++) {
            sum += balances.get(tx, chosen[i]);
          }
          long amount = Bank.amount(sum);
          balances.set(tx, chosen[0], from - amount);
          balances.set(tx, chosen[1], to + amount);
        };
    return () -> hunch.atomically(block);
  }

  @Override
  public long balance(int account) {
    return balances.get(account);
  }

  @Override
  public void close() {
    hunch.close();
    arena.close();
  }

  /**
   * Runs the block until Hunch has analysed it, or warns after {@link #ANALYSIS_TIMEOUT}. A block
   * runs serially until then, which could outlast a short warm-up.
   */
  private void awaitAnalysis() {
    Runnable transfer = transaction(new int[] {0, 1});
    long start = System.nanoTime();
    while (System.nanoTime() - start < ANALYSIS_TIMEOUT.toNanos()) {
      AtomicStats before = AtomicStats.total();
      for (int i = 0; i < BLOCKS_PER_CHECK; i++) {
        transfer.run();
      }
      if (AtomicStats.total().minus(before).serialRuns() < BLOCKS_PER_CHECK) {
        return;
      }
    }
    System.err.println(
        "bench/run: Hunch's blocks run serially; under an agent, add -Dhunch.specialize=on");
  }
}

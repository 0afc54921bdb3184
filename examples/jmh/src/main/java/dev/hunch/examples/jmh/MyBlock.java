package dev.hunch.examples.jmh;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import java.lang.foreign.Arena;
import java.util.SplittableRandom;

/**
 * Put your atomic block here. This one, a transfer between two accounts, is too short to gain: a
 * block needs about a microsecond of work.
 */
final class MyBlock implements Workload {
  private static final int ACCOUNTS = 10_000;
  private static final int TRANSFERS = 100_000;

  private final int[] from = new SplittableRandom(1).ints(TRANSFERS, 0, ACCOUNTS).toArray();
  private final int[] to = new SplittableRandom(2).ints(TRANSFERS, 0, ACCOUNTS).toArray();

  /** Off the heap, since {@code hunch.htm=commit} does not work on a wrapped Java array. */
  private final LongArray balances = LongArray.allocate(Arena.ofAuto(), ACCOUNTS);

  @Override
  public void reset() {
    balances.fill(0);
  }

  /** Runs on one thread, with no lock. */
  @Override
  public void runPlain() {
    for (int i = 0; i < TRANSFERS; i++) {
      balances.set(from[i], balances.get(from[i]) - i);
      balances.set(to[i], balances.get(to[i]) + i);
    }
  }

  /** Runs on all of Hunch's threads, with each iteration as one atomic block. */
  @Override
  public Report run(Hunch hunch) {
    return hunch.forRangeUnordered(
        0,
        TRANSFERS,
        (tx, i) -> {
          balances.set(tx, from[i], balances.get(tx, from[i]) - i);
          balances.set(tx, to[i], balances.get(tx, to[i]) + i);
        });
  }

  /** Blocks run in any order, so return only what does not depend on the order, such as a total. */
  @Override
  public Object[] results() {
    return new Object[] {balances.segment().toArray(JAVA_LONG)};
  }
}

package dev.hunch.bench.loops.synthetic;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;

/**
 * Runs {@link EigenBench} with a {@code Tx}, and with the cells and the results in Hunch arrays.
 * The body is written again because it measures the accessors that take a {@code Tx}.
 */
public final class EigenBenchTx extends EigenBench {
  public EigenBenchTx(Inputs inputs) {
    super(inputs);
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    IntArray hot = IntArray.copyOf(arena, newHotArray());
    IntArray results = IntArray.allocate(arena, iterations);
    return Version.ofHunch(
        () -> hunch.forRange(0, iterations, (tx, i) -> transactIn(tx, hot, results, i)),
        Output.of(hot),
        Output.of(results));
  }

  private void transactIn(Tx tx, IntArray hot, IntArray results, int i) {
    int value = i;
    for (EigenAccesses access = accessesOf(i); access.next(); ) {
      if (access.isRead) {
        value += hot.get(tx, access.cell);
      } else if (access.isWrite) {
        hot.set(tx, access.cell, value);
      } else {
        hot.add(tx, access.cell, value);
      }
    }
    results.set(tx, i, localWork(value));
  }
}

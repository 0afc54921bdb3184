package dev.hunch.bench.loops.synthetic;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.SplittableRandom;

/**
 * EigenBench with reductions, the kernel of section 5.2 of the ReduxSTM paper, on ints. An
 * iteration is one transaction: a fixed number of reads, writes and reductions, in random order and
 * on random cells of the hot array. A read adds the cell to a running value, a write stores that
 * value, and a reduction adds it to the cell.
 *
 * <p>The paper runs the kernel unordered, and carries the value from one transaction of a thread to
 * the next. Here the loop is ordered, so each iteration starts its own value and stores it as its
 * result. Local work is arithmetic alone, with no private arrays.
 *
 * <p>There is no hand-parallel version, because the kernel stands for loops whose cells are not
 * known in advance.
 */
public final class EigenBench implements Workload {
  private static final int ITERATIONS = 200_000;

  private final int iterations;
  private final int reads;
  private final int writes;
  private final int accesses;
  final int length;
  private final int localSteps;

  public EigenBench(Inputs inputs) {
    EigenParameters parameters = inputs.eigenParameters();
    iterations = inputs.scaled(ITERATIONS);
    reads = parameters.reads();
    writes = parameters.writes();
    accesses = reads + writes + parameters.reductions();
    length = parameters.hot();
    localSteps = parameters.local();
  }

  @Override
  public String input() {
    return "%,d iterations of %d reads, %d writes, %d reductions and %,d local steps, %,d cells"
        .formatted(iterations, reads, writes, accesses - reads - writes, localSteps, length);
  }

  @Override
  public Version plain() {
    int[] hot = newHotArray();
    int[] results = new int[iterations];
    return Version.of(() -> transactAll(hot, results), Output.of(hot), Output.of(results));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    int[] hot = newHotArray();
    int[] results = new int[iterations];
    return Version.ofHunch(
        () -> hunch.forEach(0, iterations, i -> transact(hot, results, i)),
        Output.of(hot),
        Output.of(results));
  }

  private int[] newHotArray() {
    return new SplittableRandom(14).ints(length).toArray();
  }

  private void transactAll(int[] hot, int[] results) {
    for (int i = 0; i < iterations; i++) {
      transact(hot, results, i);
    }
  }

  /** Storing a result keeps the JIT from dropping the last reads, and exposes a wrong one. */
  void transact(int[] hot, int[] results, int i) {
    int value = i;
    for (EigenAccesses access = accessesOf(i); access.next(); ) {
      if (access.isRead) {
        value += hot[access.cell];
      } else if (access.isWrite) {
        hot[access.cell] = value;
      } else {
        hot[access.cell] += value;
      }
    }
    results[i] = localWork(value);
  }

  EigenAccesses accessesOf(int i) {
    return new EigenAccesses(i, length, accesses, reads, writes);
  }

  /** Each step is one-to-one, so a wrong value stays wrong. */
  int localWork(int value) {
    int mixed = value;
    for (int step = 0; step < localSteps; step++) {
      mixed = (mixed ^ (mixed >>> 15)) * 0x2C1B_3C6D;
    }
    return mixed;
  }
}

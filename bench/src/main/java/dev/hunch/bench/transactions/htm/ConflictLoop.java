package dev.hunch.bench.transactions.htm;

import dev.hunch.IntAction;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A loop in which each iteration hashes one cell and adds the result to its own cell, allocating
 * nothing. Most iterations hash their own cell. The first iteration of a conflicting chunk hashes
 * the last cell of the chunk before.
 */
final class ConflictLoop {
  static final int ITERATIONS = 1 << 16;

  /** Cells between chunks, so that no two share a cache line or a prefetched pair of them. */
  private static final int PADDING = 16;

  private static final int HASH_ROUNDS = 24;

  final IntAction<RuntimeException> body;

  private final long[] cells;
  private final long[] expected;

  ConflictLoop(LoopLoad load) {
    int[] targets = new int[ITERATIONS];
    Arrays.setAll(targets, i -> i + (i / load.chunk() + 1) * PADDING);
    int[] sources = targets.clone();
    var random = new SplittableRandom(1);
    for (int first = load.chunk(); first < ITERATIONS; first += load.chunk()) {
      if (random.nextInt(100) < load.conflicts()) {
        sources[first] = targets[first - 1];
      }
    }
    long[] memory = new long[targets[ITERATIONS - 1] + PADDING];
    cells = memory;
    // The body adds to its cell, so that a chunk that takes effect twice fails the check.
    body = i -> memory[targets[i]] += hash(memory[sources[i]] + i);
    runPlainly();
    expected = memory.clone();
    reset();
  }

  void runPlainly() {
    for (int i = 0; i < ITERATIONS; i++) {
      body.run(i);
    }
  }

  void reset() {
    Arrays.fill(cells, 0);
  }

  /** Throws unless the cells have the bits that one plain loop leaves after a reset. */
  void check(String rival) {
    int cell = Arrays.mismatch(cells, expected);
    if (cell >= 0) {
      throw new IllegalStateException(rival + " differs from the plain loop in cell " + cell);
    }
  }

  private static long hash(long value) {
    for (int round = 0; round < HASH_ROUNDS; round++) {
      value = (value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L + 1;
    }
    return value;
  }
}

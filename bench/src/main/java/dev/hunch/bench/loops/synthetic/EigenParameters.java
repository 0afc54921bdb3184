package dev.hunch.bench.loops.synthetic;

import dev.hunch.bench.cli.Bounds;

/**
 * The parameters of {@link EigenBench}. A bad number gets an {@link IllegalArgumentException} whose
 * message starts with the name of its option.
 *
 * @param reads like {@code writes} and {@code reductions}, accesses of the hot array per iteration
 * @param hot the length of that array
 * @param local steps of arithmetic after the accesses
 */
public record EigenParameters(int reads, int writes, int reductions, int hot, int local) {
  /**
   * The array's size and the ten accesses are the paper's. The paper samples all mixes of accesses,
   * and gives no amount of local work.
   */
  public static final EigenParameters DEFAULT = new EigenParameters(2, 2, 6, 100_000, 100);

  private static final int MOST_STEPS = 1_000_000;
  private static final int LONGEST_ARRAY = 1 << 28;

  public EigenParameters {
    Bounds.require("eigen-reads", reads, 0, MOST_STEPS);
    Bounds.require("eigen-writes", writes, 0, MOST_STEPS);
    Bounds.require("eigen-reductions", reductions, 0, MOST_STEPS);
    Bounds.require("eigen-hot", hot, 1, LONGEST_ARRAY);
    Bounds.require("eigen-local", local, 0, MOST_STEPS);
  }
}

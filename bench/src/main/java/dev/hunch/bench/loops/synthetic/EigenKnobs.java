package dev.hunch.bench.loops.synthetic;

/**
 * The shape of {@link EigenBench}. A bad number gets an {@link IllegalArgumentException} whose
 * message starts with the name of its option.
 *
 * @param reads like {@code writes} and {@code reductions}, accesses of the hot array per iteration
 * @param hot the length of that array
 * @param local steps of arithmetic after the accesses
 */
public record EigenKnobs(int reads, int writes, int reductions, int hot, int local) {
  /** The paper's array, and its shortest transactions. */
  public static final EigenKnobs DEFAULT = new EigenKnobs(2, 2, 6, 100_000, 100);

  private static final int MOST_STEPS = 1_000_000;
  private static final int LONGEST_ARRAY = 1 << 28;

  public EigenKnobs {
    requireRange("eigen-reads", reads, 0, MOST_STEPS);
    requireRange("eigen-writes", writes, 0, MOST_STEPS);
    requireRange("eigen-reductions", reductions, 0, MOST_STEPS);
    requireRange("eigen-hot", hot, 1, LONGEST_ARRAY);
    requireRange("eigen-local", local, 0, MOST_STEPS);
  }

  private static void requireRange(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s must be from %d to %d, not %d".formatted(name, least, most, value));
    }
  }
}

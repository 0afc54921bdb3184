package dev.hunch.bench.transactions.stamp;

/**
 * What a {@link ProblemTimer} found. Times are medians, and counts are means over the transactional
 * runs.
 *
 * @param atomic the value of {@code hunch.atomic}
 * @param answer that of the last transactional run or, unless {@code right}, what was wrong
 */
public record Outcome(
    String name,
    String atomic,
    String input,
    double sequentialNanos,
    double hunchNanos,
    Blocks blocks,
    boolean right,
    String answer) {
  /**
   * Commits per run, serial runs and retries per commit, and set sizes per block that did not run
   * alone.
   */
  public record Blocks(
      double commits, double serial, double retries, double reads, double writes) {}

  public double speedUp() {
    return sequentialNanos / hunchNanos;
  }
}

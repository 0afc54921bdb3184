package dev.hunch.bench.transactions.stamp;

/**
 * The measurements of one application. Times are medians, and counts are means over the
 * transactional runs.
 *
 * @param atomic the value of {@code hunch.atomic}
 * @param answer the answer of the last transactional run if {@code right}, or else the first error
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
   * The commits per run, the serial runs and retries per commit, and the mean sizes of the read and
   * write sets of the blocks that did not run serially.
   */
  public record Blocks(
      double commits, double serial, double retries, double reads, double writes) {}

  public double speedUp() {
    return sequentialNanos / hunchNanos;
  }
}

package dev.hunch.bench.model;

/**
 * The cost of a validation or a commit, some of which the head may lay out in parts.
 *
 * @param total the time on one thread
 * @param inParts how much of that was in parts
 * @param longestParts the longest part of each task, summed: the least that help can leave
 * @param tasks how often parts were laid out
 * @param parts the most parts that a task had
 */
record Effort(double total, double inParts, double longestParts, int tasks, int parts) {
  static final Effort UNMEASURED = serial(Double.POSITIVE_INFINITY);

  static Effort serial(double nanos) {
    return new Effort(nanos, 0, 0, 0, 0);
  }

  /** Every helper costs each task a hand-off, since they take their parts from one counter. */
  double nanos(int idleThreads, double handOff) {
    int helpers = Math.min(idleThreads, Math.max(0, parts - 1));
    double shared = Math.max(inParts / (1 + helpers), longestParts);
    return total - inParts + shared + tasks * helpers * handOff;
  }

  Effort orLess(Effort other) {
    return other.total < total ? other : this;
  }
}

package dev.hunch.bench.model;

/** What is known of one chunk. Each cost is the least that any round measured. */
final class Chunk {
  static final int INDEPENDENT = Integer.MAX_VALUE;

  long iterations;
  double inPlace = Double.POSITIVE_INFINITY;
  double ahead = Double.POSITIVE_INFINITY;
  Effort validation = Effort.UNMEASURED;
  Effort commit = Effort.UNMEASURED;

  /** How many threads must be idle for the chunk to prepare a commit in parts. */
  int crowd = Integer.MAX_VALUE;

  /** What that adds to its time ahead. */
  double preparation = Double.POSITIVE_INFINITY;

  Effort preparedCommit = Effort.UNMEASURED;

  /** How many chunks back the latest one is that makes it invalid. */
  int distance = INDEPENDENT;

  /** Whether it has only ever been seen to fail ahead, with nothing stale: it must be the head. */
  boolean needsHead() {
    return Double.isInfinite(ahead);
  }

  boolean prepares(int idleThreads) {
    return idleThreads >= crowd && preparedCommit.tasks() > commit.tasks();
  }
}

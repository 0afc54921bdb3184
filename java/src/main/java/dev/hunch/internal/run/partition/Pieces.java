package dev.hunch.internal.run.partition;

import dev.hunch.internal.settings.Settings;

/**
 * Cuts a round into a partition for each thread, and each of those into pieces.
 *
 * <p>A thread that is early takes pieces from the end of another's partition. So pieces shrink
 * towards the end, and a few of them balance the load as well as many equal ones would.
 */
final class Pieces {
  static final int MAX = 4096;

  /** A piece must take far longer to run than to claim. */
  private static final double SHORTEST_NANOS = 8_000;

  /** A thread checks at least this often whether another has thrown. */
  private static final double LONGEST_NANOS = 1_000_000;

  /**
   * A piece is the rest of its partition divided by this, and at least the whole partition divided
   * by {@link #OF_WHOLE}.
   */
  private static final int OF_REST = 3;

  private static final int OF_WHOLE = 48;

  /**
   * The first iteration of each piece, counted from the start of the round; then the round's end.
   */
  private final int[] starts = new int[MAX + 1];

  /** The first piece of each thread's partition. */
  private final int[] firsts;

  private int count;

  Pieces(int threads) {
    this.firsts = new int[threads];
  }

  /**
   * @param cost nanoseconds for each iteration, or NaN
   * @param chunk the size that {@code hunch.chunk} demands, or {@link Settings#AUTO_CHUNK}
   */
  void cut(int iterations, double cost, int chunk) {
    int share = Math.ceilDiv(iterations, firsts.length);
    long fewest = Math.ceilDiv(share, MAX / firsts.length);
    long shortest = Math.max(Math.max(fewest, share / OF_WHOLE), (long) (SHORTEST_NANOS / cost));
    long longest = Math.max(fewest, Double.isNaN(cost) ? share : (long) (LONGEST_NANOS / cost));
    count = 0;
    for (int rank = 0, start = 0; rank < firsts.length; rank++) {
      firsts[rank] = count;
      for (int end = (int) Math.min(iterations, (long) start + share); start < end; ) {
        long size =
            chunk != Settings.AUTO_CHUNK
                ? Math.max(chunk, fewest)
                : Math.min(longest, Math.max(shortest, (end - start) / OF_REST));
        starts[count++] = start;
        start = (int) Math.min(end, start + size);
      }
    }
    starts[count] = iterations;
  }

  int count() {
    return count;
  }

  int firstOf(int rank) {
    return firsts[rank];
  }

  /** The first iteration of a piece; for {@link #count} itself, the end of the round. */
  int startOf(int piece) {
    return starts[piece];
  }
}

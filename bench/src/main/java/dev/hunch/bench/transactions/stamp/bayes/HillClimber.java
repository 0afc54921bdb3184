package dev.hunch.bench.transactions.stamp.bayes;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches for better networks on one thread. It works on {@link #parents}, which the caller fills.
 */
final class HillClimber {
  /** The set of parents of each variable. */
  final long[] parents;

  private final Counts counts;
  private final Criterion criterion;
  private int[] table = new int[0];

  HillClimber(Counts counts, Criterion criterion, long[] parents) {
    this.counts = counts;
    this.criterion = criterion;
    this.parents = parents;
  }

  /** The best change to an edge that ends at {@code to}, or null if none gains. */
  @Nullable Move bestMove(int to) {
    long current = score(to, parents[to]);
    Move best = null;
    for (int from = 0; from < parents.length; from++) {
      if (has(parents[to], from)) {
        best = better(best, Move.Kind.REMOVE, from, to, current);
        best = better(best, Move.Kind.REVERSE, from, to, current);
      } else {
        best = better(best, Move.Kind.INSERT, from, to, current);
      }
    }
    return best;
  }

  /**
   * Makes the move if it is still allowed and still gains: the network may have changed since it
   * was found. Returns the gain, or 0.
   */
  long apply(Move move) {
    int from = move.from();
    int to = move.to();
    if (!allows(move.kind(), from, to)) {
      return 0;
    }
    long gain = gain(move.kind(), from, to, score(to, parents[to]));
    if (gain <= 0) {
      return 0;
    }
    parents[to] ^= 1L << from;
    if (move.kind() == Move.Kind.REVERSE) {
      parents[from] |= 1L << to;
    }
    return gain;
  }

  long score() {
    return IntStream.range(0, parents.length).mapToLong(v -> score(v, parents[v])).sum();
  }

  /** Whether {@code ancestor} is among {@code variables} or their ancestors. */
  boolean leadsTo(int ancestor, long variables) {
    long seen = variables;
    for (long open = variables; open != 0 && !has(seen, ancestor); ) {
      long fresh = parents[Long.numberOfTrailingZeros(open)] & ~seen;
      seen |= fresh;
      open = (open & (open - 1)) | fresh;
    }
    return has(seen, ancestor);
  }

  private @Nullable Move better(
      @Nullable Move best, Move.Kind kind, int from, int to, long current) {
    long gain = allows(kind, from, to) ? gain(kind, from, to, current) : 0;
    return gain > 0 && (best == null || merit(kind, gain) > merit(best.kind(), best.gain()))
        ? new Move(kind, from, to, gain)
        : best;
  }

  private double merit(Move.Kind kind, long gain) {
    return (double) gain * (kind == Move.Kind.INSERT ? 1 : criterion.quality);
  }

  private boolean allows(Move.Kind kind, int from, int to) {
    boolean present = has(parents[to], from);
    return switch (kind) {
      case STAY -> false;
      case INSERT -> !present && hasRoom(to) && !leadsTo(to, 1L << from);
      case REMOVE -> present;
      case REVERSE -> present && hasRoom(from) && !leadsTo(from, parents[to] ^ (1L << from));
    };
  }

  private long gain(Move.Kind kind, int from, int to, long current) {
    long gain = score(to, parents[to] ^ (1L << from)) - current;
    return kind == Move.Kind.REVERSE
        ? gain + score(from, parents[from] | (1L << to)) - score(from, parents[from])
        : gain;
  }

  private long score(int variable, long given) {
    int cells = 2 << Long.bitCount(given);
    if (table.length < cells) {
      table = new int[cells];
    }
    counts.tabulate(given | (1L << variable), table);
    return criterion.score(variable, given, table);
  }

  private boolean hasRoom(int variable) {
    return Long.bitCount(parents[variable]) < criterion.mostParents;
  }

  private static boolean has(long set, int variable) {
    return (set & (1L << variable)) != 0;
  }
}

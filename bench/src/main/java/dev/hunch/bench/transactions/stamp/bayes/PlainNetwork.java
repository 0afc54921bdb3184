package dev.hunch.bench.transactions.stamp.bayes;

import org.jspecify.annotations.Nullable;

/** The network of a single thread, whose climber works on it in place. */
final class PlainNetwork implements Network {
  private final long[] parents;
  private final @Nullable Move[] queue;
  private final HillClimber climber;
  private long gained;

  PlainNetwork(int variables, Counts counts, Criterion criterion) {
    parents = new long[variables];
    queue = new Move[variables];
    climber = new HillClimber(counts, criterion, parents);
  }

  @Override
  public @Nullable Move pop() {
    Move best = null;
    for (Move move : queue) {
      if (move != null && (best == null || move.gain() > best.gain())) {
        best = move;
      }
    }
    if (best != null) {
      queue[best.to()] = null;
    }
    return best;
  }

  @Override
  public void apply(Move move) {
    gained += climber.apply(move);
  }

  @Override
  public @Nullable Move bestMove(int variable) {
    return climber.bestMove(variable);
  }

  @Override
  public void push(Move move) {
    queue[move.to()] = move;
  }

  @Override
  public long[] parents() {
    return parents;
  }

  @Override
  public long gained() {
    return gained;
  }
}

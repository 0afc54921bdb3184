package dev.hunch.bench.transactions.stamp.bayes;

import org.jspecify.annotations.Nullable;

/**
 * What the threads share: the edges so far, and a priority queue with at most one move for each
 * variable. The first four methods are one transaction each.
 */
interface Network {
  /** Takes the queued move with the greatest gain, or returns null if there is none. */
  @Nullable Move pop();

  void apply(Move move);

  @Nullable Move bestMove(int variable);

  void push(Move move);

  /** The parents of each variable, while no thread is at work. */
  long[] parents();

  /** The sum of the gains of all moves made, while no thread is at work. */
  long gained();
}

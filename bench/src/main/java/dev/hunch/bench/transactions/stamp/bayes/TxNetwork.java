package dev.hunch.bench.transactions.stamp.bayes;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * The network of several threads, in Hunch arrays. A block searches a private copy of the edges.
 */
final class TxNetwork implements Network {
  private final Hunch hunch;
  private final int variables;
  private final Scratch<HillClimber> climbers;
  private final LongArray parents;
  private final LongArray gained;

  /** The gain of each variable's queued move, or 0 if it has none. */
  private final LongArray queuedGains;

  private final IntArray queuedCodes;

  TxNetwork(Hunch hunch, Arena arena, int variables, Counts counts, Criterion criterion) {
    this.hunch = hunch;
    this.variables = variables;
    climbers = Scratch.of(() -> new HillClimber(counts, criterion, new long[variables]));
    parents = LongArray.allocate(arena, variables);
    gained = LongArray.allocate(arena, 1);
    queuedGains = LongArray.allocate(arena, variables);
    queuedCodes = IntArray.allocate(arena, variables);
  }

  @Override
  public @Nullable Move pop() {
    return hunch.<@Nullable Move, RuntimeException>atomicallyGet(tx -> takeBest(tx));
  }

  @Override
  public void apply(Move move) {
    hunch.atomically(
        tx -> {
          HillClimber climber = loadClimber(tx);
          long gain = climber.apply(move);
          if (gain > 0) {
            parents.set(tx, move.to(), climber.parents[move.to()]);
            parents.set(tx, move.from(), climber.parents[move.from()]);
            gained.add(tx, 0, gain);
          }
        });
  }

  @Override
  public @Nullable Move bestMove(int variable) {
    return hunch.<@Nullable Move, RuntimeException>atomicallyGet(
        tx -> loadClimber(tx).bestMove(variable));
  }

  @Override
  public void push(Move move) {
    hunch.atomically(
        tx -> {
          queuedGains.set(tx, move.to(), move.gain());
          queuedCodes.set(tx, move.to(), move.code());
        });
  }

  @Override
  public long[] parents() {
    return parents.toArray();
  }

  @Override
  public long gained() {
    return gained.get(0);
  }

  private HillClimber loadClimber(Tx tx) {
    HillClimber climber = climbers.get(tx);
    parents.copyTo(tx, 0, climber.parents, 0, variables);
    return climber;
  }

  private @Nullable Move takeBest(Tx tx) {
    int best = 0;
    long greatest = 0;
    for (int variable = 0; variable < variables; variable++) {
      long gain = queuedGains.get(tx, variable);
      if (gain > greatest) {
        best = variable;
        greatest = gain;
      }
    }
    if (greatest == 0) {
      return null;
    }
    queuedGains.set(tx, best, 0);
    return Move.decode(queuedCodes.get(tx, best), best, greatest);
  }
}

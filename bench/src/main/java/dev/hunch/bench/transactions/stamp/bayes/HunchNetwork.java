package dev.hunch.bench.transactions.stamp.bayes;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * {@link PlainNetwork} in Hunch arrays. A block may change the caller's climber, because that is
 * the caller's alone and every attempt loads it afresh.
 */
final class HunchNetwork implements Network {
  private final Hunch hunch;
  private final int variables;
  private final LongArray parents;
  private final LongArray gained;

  /** The gain of each variable's queued move, or 0 if it has none. */
  private final LongArray queuedGains;

  private final IntArray queuedCodes;

  HunchNetwork(Hunch hunch, Arena arena, int variables) {
    this.hunch = hunch;
    this.variables = variables;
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
  public void apply(Move move, Climber climber) {
    hunch.atomically(
        tx -> {
          parents.copyTo(tx, 0, climber.parents, 0, variables);
          long gain = climber.apply(move);
          if (gain > 0) {
            parents.set(tx, move.to(), climber.parents[move.to()]);
            parents.set(tx, move.from(), climber.parents[move.from()]);
            gained.add(tx, 0, gain);
          }
        });
  }

  @Override
  public @Nullable Move bestMove(int variable, Climber climber) {
    return hunch.<@Nullable Move, RuntimeException>atomicallyGet(
        tx -> {
          parents.copyTo(tx, 0, climber.parents, 0, variables);
          return climber.bestMove(variable);
        });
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
  public long[] workingParents() {
    return new long[variables];
  }

  @Override
  public long[] parents() {
    return parents.toArray();
  }

  @Override
  public long gained() {
    return gained.get(0);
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

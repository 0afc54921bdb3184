package dev.hunch.internal.attempt;

import dev.hunch.Block;

/** What an attempt asks of the scheduler that runs it. Called on the attempt's own thread. */
public interface Supervisor {
  /** For a body that has the loop to itself. */
  Supervisor NONE = new Supervisor() {};

  /**
   * Whether a speculative attempt may still be kept. It may run on stale data for ever, so this
   * must turn false in the end if the attempt has read a wrong value.
   */
  default boolean isViable() {
    return true;
  }

  /** Throws away all speculation, and returns once no other thread is in the body. */
  default void runAlone() {}

  /** Has the effect of running {@code first} and then {@code second}. */
  default void inOrder(Attempt tx, Block<?> first, Block<?> second) throws Throwable {
    first.run(tx);
    second.run(tx);
  }

  /** Whether the attempt runs a part of {@code other}'s block, and so may stand in for it. */
  default boolean wasForkedFrom(Attempt other) {
    return false;
  }
}

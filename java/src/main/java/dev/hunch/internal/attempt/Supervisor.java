package dev.hunch.internal.attempt;

import dev.hunch.Block;

/**
 * The scheduler's side of an attempt: the attempt calls it, on its own thread, to poll, to run
 * alone and to fork.
 */
public interface Supervisor {
  /** For a body that runs with no other thread in its loop. */
  Supervisor NONE = new Supervisor() {};

  /**
   * Whether a speculative attempt may still be kept. Stale data can make an attempt endless, so
   * this must eventually return false for one that has read a wrong value.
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

  /**
   * Whether the attempt was forked from {@code other}, so that a use of {@code other} means this
   * attempt.
   */
  default boolean wasForkedFrom(Attempt other) {
    return false;
  }
}

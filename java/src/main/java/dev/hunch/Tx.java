package dev.hunch;

import dev.hunch.internal.attempt.Attempt;

/**
 * The handle through which a body reaches Hunch memory and the world outside it.
 *
 * <p>It is valid only on the thread that runs the body, and only until the body returns. Every
 * method that takes or belongs to one throws {@link WrongThreadException} on another thread, and
 * {@link IllegalStateException} afterwards or inside an {@link #onCommit} action.
 */
public sealed interface Tx permits Attempt {
  /**
   * Makes this iteration the last of the innermost ordered loop. The iteration itself goes on.
   *
   * @throws IllegalStateException if no ordered loop encloses the call
   */
  void stopAfterThis();

  /**
   * Runs {@code action} exactly once, in loop order, as if at the end of this iteration, even if
   * the iteration goes on to throw. In a nested loop that is the end of the outermost iteration.
   *
   * <p>The action may run on any thread. It may not use Hunch memory, nor change anything that
   * bodies read. If it throws, the loop ends with that exception after this iteration. It runs
   * after any {@linkplain #irrevocable irrevocable} code of its iteration.
   *
   * <p>In an atomic block it runs once after the commit, and not at all if the block is undone. All
   * of a block's actions run even if one throws; the first exception is rethrown, with the later
   * ones suppressed.
   */
  void onCommit(Runnable action);

  /**
   * Makes the rest of this iteration run exactly once, in order and alone on the caller, so that it
   * may do anything. Later iterations start afresh when it ends, so this is for rare events.
   *
   * <p>An atomic block starts again, alone. A later throw still undoes what its accessors wrote.
   */
  void irrevocable();

  /**
   * Has the effect of running {@code first} and then {@code second}. Under {@link Hunch#speculate}
   * the second may run ahead on another thread, and either may call this again, so that a recursion
   * runs in parallel. Elsewhere both run in place.
   *
   * <p>A block that runs ahead reads committed memory, not the buffered writes of its parent. So a
   * recursion that prepares data before its calls forks only from code that runs in place. A call
   * that forks nothing still costs 50 to 100 ns.
   *
   * <p>The blocks of a region's outermost call may instead run in place on two threads, if they
   * write separate ranges of the same arrays or segments. The ranges are learned from an earlier
   * run, so this serves a region that runs many times with the same split.
   *
   * <p>Each block should use the {@code Tx} that it is handed; a captured one works, more slowly.
   *
   * @throws X what the blocks throw; if the first does, the second has no effect
   */
  <X extends Exception> void inOrder(Block<? extends X> first, Block<? extends X> second) throws X;
}

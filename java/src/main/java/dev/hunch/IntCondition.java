package dev.hunch;

import java.io.Serializable;

/**
 * An {@link IntAction} that says whether its loop goes on.
 *
 * @param <X> what the body may throw, which the loop rethrows unwrapped
 */
@FunctionalInterface
public interface IntCondition<X extends Exception> extends Serializable {
  /** Runs iteration {@code index}, and returns {@code false} to make it the last. */
  boolean run(int index) throws X;
}

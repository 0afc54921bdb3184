package dev.hunch;

import java.io.Serializable;

/**
 * One iteration of a plain loop with an {@code int} index. It may do anything that the body of a
 * {@code for} loop may.
 *
 * <p>It is {@link Serializable} only so that its bytecode can be found; nothing is ever serialized.
 *
 * @param <X> what the body may throw, which the loop rethrows unwrapped
 */
@FunctionalInterface
public interface IntAction<X extends Exception> extends Serializable {
  /** Runs iteration {@code index}. */
  void run(int index) throws X;
}

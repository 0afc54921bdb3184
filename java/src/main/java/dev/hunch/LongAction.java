package dev.hunch;

import java.io.Serializable;

/**
 * An {@link IntAction} with a {@code long} index.
 *
 * @param <X> what the body may throw, which the loop rethrows unwrapped
 */
@FunctionalInterface
public interface LongAction<X extends Exception> extends Serializable {
  /** Runs iteration {@code index}. */
  void run(long index) throws X;
}

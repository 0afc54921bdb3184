package dev.hunch;

import java.io.Serializable;

/**
 * A piece of code that is handed a {@link Tx}, under the rules of {@link IntBody}.
 *
 * @param <X> what the block may throw, which is rethrown unwrapped
 */
@FunctionalInterface
public interface Block<X extends Exception> extends Serializable {
  /** Runs the block. {@code tx} is valid on this thread until the call returns. */
  void run(Tx tx) throws X;
}

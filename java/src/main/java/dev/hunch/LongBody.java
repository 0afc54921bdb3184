package dev.hunch;

import java.io.Serializable;

/**
 * One iteration of a loop with a {@code long} index, under the rules of {@link IntBody}.
 *
 * @param <X> what the body may throw, which the loop rethrows unwrapped
 */
@FunctionalInterface
public interface LongBody<X extends Exception> extends Serializable {
  /** Runs iteration {@code index}. {@code tx} is valid on this thread until the call returns. */
  void run(Tx tx, long index) throws X;
}

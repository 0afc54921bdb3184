package dev.hunch;

import java.io.Serializable;

/**
 * One iteration of a loop with an {@code int} index.
 *
 * <p>The body may run ahead, on any thread and more than once, where Hunch can show that the result
 * is the same. If only Hunch arrays are tracked, as in {@link Hunch#speculate}, it runs ahead only
 * if it changes nothing but Hunch memory, its own objects and its {@link Scratch}.
 *
 * <p>It is {@link Serializable} only so that its bytecode can be found; nothing is ever serialized.
 *
 * @param <X> what the body may throw, which the loop rethrows unwrapped
 */
@FunctionalInterface
public interface IntBody<X extends Exception> extends Serializable {
  /** Runs iteration {@code index}. {@code tx} is valid on this thread until the call returns. */
  void run(Tx tx, int index) throws X;
}

package dev.hunch;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An {@link IntAction} that takes an element of an array or a collection.
 *
 * @param <T> the type of the elements
 * @param <X> what the body may throw, which the loop rethrows unwrapped
 */
@FunctionalInterface
public interface Action<T extends @Nullable Object, X extends Exception> extends Serializable {
  /** Runs the iteration for {@code item}. */
  void run(T item) throws X;
}

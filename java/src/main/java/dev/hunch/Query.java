package dev.hunch;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An atomic block with a result. It keeps the rules of {@link IntBody}.
 *
 * @param <T> its result
 * @param <X> what it may throw
 */
@FunctionalInterface
public interface Query<T extends @Nullable Object, X extends Exception> extends Serializable {
  /** Runs the block. {@code tx} is valid on this thread until the call returns. */
  T run(Tx tx) throws X;
}

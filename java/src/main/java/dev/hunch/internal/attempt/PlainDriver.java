package dev.hunch.internal.attempt;

import org.jspecify.annotations.Nullable;

/** Runs a range of iterations of a plain body, which is one without a {@code Tx}. */
public interface PlainDriver {
  /**
   * Runs iterations from {@code from}, which is below {@code to}.
   *
   * @param items the elements of a loop over items; otherwise null
   * @return how many it ran, negated if the last of them ended the loop
   */
  long run(BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception;
}

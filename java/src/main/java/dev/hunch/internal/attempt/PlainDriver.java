package dev.hunch.internal.attempt;

import org.jspecify.annotations.Nullable;

/** The {@code for} loop around a plain body. */
public interface PlainDriver {
  /**
   * Runs iterations from {@code from}, which is below {@code to}.
   *
   * @param items what a loop over items walks
   * @return how many it ran, negated if the last of them ended the loop
   */
  long run(BodyKind kind, Object body, @Nullable Object @Nullable [] items, long from, long to)
      throws Exception;
}

package dev.hunch.internal.attempt;

import org.jspecify.annotations.Nullable;

/**
 * Records the atomic block and the ordered loops that enclose the code which an {@link Attempt} is
 * running.
 */
public final class Scopes {
  /** The views of the atomic block, or null outside one. */
  public @Nullable Views block;

  /** The views of the last nested atomic block, kept for reuse by the next. */
  public @Nullable Views spareBlock;

  /** How many ordered loops enclose the running code. */
  public int orderedLoops = 1;

  Scopes() {}
}

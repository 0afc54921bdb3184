package dev.hunch.internal.attempt;

import org.jspecify.annotations.Nullable;

/** The atomic block and the loops that enclose the code which an {@link Attempt} is running. */
public final class Scopes {
  /** The views of the atomic block, or null outside one. */
  public @Nullable Views block;

  /** Kept for the next atomic block that is called in the attempt. */
  public @Nullable Views spareBlock;

  public int orderedLoops = 1;

  Scopes() {}
}

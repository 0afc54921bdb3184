package dev.hunch.internal.attempt;

import java.util.Map;

/** What an {@link Attempt} has only when a rewritten copy runs it. */
public final class CopyState {
  /** The object of each {@code Scratch}. */
  public final Map<Object, Object> scratch;

  /** How many calls of {@code inOrder} the copy has made. */
  public long inOrders;

  public CopyState(Map<Object, Object> scratch) {
    this.scratch = scratch;
  }
}

package dev.hunch.internal.attempt;

import java.util.Map;

/** Holds the state that an {@link Attempt} needs only when a rewritten copy runs it. */
public final class CopyState {
  /** For each {@code Scratch}, the object that this attempt uses. */
  public final Map<Object, Object> scratch;

  /** How many calls of {@code inOrder} the copy has made. */
  public long inOrders;

  public CopyState(Map<Object, Object> scratch) {
    this.scratch = scratch;
  }
}

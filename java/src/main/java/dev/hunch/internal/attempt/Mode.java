package dev.hunch.internal.attempt;

/** The ways a body runs, which choose among its {@link Kernels}. */
public enum Mode {
  /** In place, with no other thread in the loop. */
  SEQUENTIAL,

  /** In place, while others run ahead and need to know what is written. */
  HEAD,

  /** As {@link #HEAD}, where every write goes through a view, and reads may have to as well. */
  WATCHED,

  /** Ahead of order: writes are buffered, and all of it may be thrown away. */
  AHEAD
}

package dev.hunch.internal.tx;

/** The ways a body runs. A specialised body has a copy of its code for each. */
public enum Mode {
  /** In place, with no other thread in the loop. */
  SEQUENTIAL,

  /** In place, while others run ahead and need to know what is written. */
  HEAD,

  /** Ahead of order: writes are buffered, and all of it may be thrown away. */
  AHEAD
}

package dev.hunch.internal.attempt;

/** Says how an attempt runs. The mode selects one of the body's {@link Kernels}. */
public enum Mode {
  /** In place, with no other thread in the loop. */
  SEQUENTIAL,

  /** In place, while others run ahead and need to know what is written. */
  HEAD,

  /** As {@link #HEAD}, but every write goes through a view, and reads may too. */
  WATCHED,

  /** Before its turn: writes are buffered, and the whole attempt may be thrown away. */
  AHEAD
}

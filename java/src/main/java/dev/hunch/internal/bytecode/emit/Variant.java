package dev.hunch.internal.bytecode.emit;

/** Which of a body's {@link dev.hunch.internal.tx.Kernels} a copy is for. */
enum Variant {
  IN_PLACE,
  AHEAD,
  BUFFERED;

  /** Whether it may run on a wrong guess, and so needs polls. */
  boolean speculates() {
    return this != IN_PLACE;
  }
}

package dev.hunch.internal.rewrite.copy;

/** Which of a body's {@link dev.hunch.internal.attempt.Kernels} a copy is for. */
enum Variant {
  IN_PLACE,
  AHEAD,
  BUFFERED;

  /** Whether it may run on a wrong guess, and so needs polls. */
  boolean speculates() {
    return this != IN_PLACE;
  }
}

package dev.hunch.internal.bytecode.analyse;

import dev.hunch.internal.bytecode.read.MethodCode;

/** An instruction of a user's method. */
record Place(MethodCode method, int position) {
  @Override
  public String toString() {
    return method.place(position);
  }
}

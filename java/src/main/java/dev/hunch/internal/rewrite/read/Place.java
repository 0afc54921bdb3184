package dev.hunch.internal.rewrite.read;

import java.lang.classfile.CodeElement;

/** An instruction of a user's method. */
public record Place(MethodCode method, int position) {
  public CodeElement instruction() {
    return method.elements().get(position);
  }

  @Override
  public String toString() {
    return method.place(position);
  }
}

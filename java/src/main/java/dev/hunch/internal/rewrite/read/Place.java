package dev.hunch.internal.rewrite.read;

import java.lang.classfile.CodeElement;
import org.jspecify.annotations.Nullable;

/** An instruction of a user's method. */
public record Place(MethodCode method, int position) {
  public CodeElement instruction() {
    return method.elements().get(position);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Place that && position == that.position && method.equals(that.method);
  }

  @Override
  public int hashCode() {
    return 31 * method.hashCode() + position;
  }

  @Override
  public String toString() {
    return method.place(position);
  }
}

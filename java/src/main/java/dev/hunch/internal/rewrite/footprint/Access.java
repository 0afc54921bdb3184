package dev.hunch.internal.rewrite.footprint;

import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A read or a write of memory that other iterations can reach.
 *
 * @param first the lowest element or byte; zero for a field
 * @param last the highest element or byte
 * @param width how many adjacent elements or bytes one execution touches; zero if that varies
 * @param layout the layout whose alignment a segment access must have, if there is one
 * @param place the file and line
 */
public record Access(
    Target target,
    Term first,
    Term last,
    int width,
    boolean writes,
    @Nullable Path layout,
    String place) {
  public enum Kind {
    ELEMENTS,
    BYTES,
    FIELD,
    /** The contents of a JDK collection or builder. */
    COLLECTION,
    /** The bytes of a Hunch array, whose accesses are tracked by views. */
    TRACKED
  }

  /**
   * The cells of one kind in the objects on a path.
   *
   * @param type the class of the objects, as far as the instruction tells
   * @param field given for {@link Kind#FIELD}
   */
  public record Target(Path path, Kind kind, Class<?> type, @Nullable Field field) {
    /** This target with its indices unknown. The result is equal from one analysis to the next. */
    public Target withAnyIndex() {
      return new Target(path.without(Term.Forget.ALL), kind, type, field);
    }

    public boolean mayHoldReferences() {
      return field != null ? !field.getType().isPrimitive() : type.isAssignableFrom(Object[].class);
    }

    @Override
    public String toString() {
      return field != null ? field.getName() : path.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Target that
          && path.equals(that.path)
          && kind == that.kind
          && type == that.type
          && Objects.equals(field, that.field);
    }

    @Override
    public int hashCode() {
      return Objects.hash(path, kind, type, field);
    }
  }
}

package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Term.Forget;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A chain of field and element reads from a body to shared objects, such as {@code this.rows[i]}.
 *
 * @param parent null for a root
 */
public record Path(@Nullable Path parent, Step step) {
  public static final Path BODY = new Path(null, Root.BODY);
  public static final Path ITEMS = new Path(null, Root.ITEMS);
  public static final Path STATICS = new Path(null, Root.STATICS);
  public static final Path ANYWHERE = new Path(null, Root.ANYWHERE);

  private static final int MAX_STEPS = 10;

  public sealed interface Step {}

  public enum Root implements Step {
    /** The lambda, or other object, that was passed to the loop. */
    BODY,
    /** The array of a loop over items. */
    ITEMS,
    /** Stands for the owner of every static field. */
    STATICS,
    /**
     * Any <i>linked object</i>: one that is reachable through the fields that the body reads, as
     * the nodes of a list or a tree are.
     */
    ANYWHERE
  }

  /**
   * A field of the objects.
   *
   * @param name its name in the source code, which for a captured variable is not the field's name
   */
  public record FieldOf(Field field, String name) implements Step {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof FieldOf that && field.equals(that.field) && name.equals(that.name);
    }

    @Override
    public int hashCode() {
      return Objects.hash(field, name);
    }
  }

  /** An element of an array or a JDK list. */
  public record ElementAt(Term index) implements Step {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ElementAt that && index.equals(that.index);
    }

    @Override
    public int hashCode() {
      return index.hashCode();
    }
  }

  public enum Inside implements Step {
    /** Any element of a JDK collection, or any value of a map. */
    COLLECTION,
    /** Any key of a JDK map. */
    KEYS,
    /** The segment behind a Hunch array. */
    HUNCH_ARRAY
  }

  /** This path with one more step. A repeated field, or a long path, gives {@link #ANYWHERE}. */
  public Path then(Step next) {
    int steps = 0;
    for (Path path = this; path != null; path = path.parent) {
      boolean repeats = next instanceof FieldOf && path.step.equals(next);
      if (next != Inside.HUNCH_ARRAY
          && (repeats || path.step == Root.ANYWHERE || ++steps > MAX_STEPS)) {
        return ANYWHERE;
      }
    }
    boolean large = next instanceof ElementAt element && element.index().size() > Term.MAX_SIZE;
    return new Path(this, large ? new ElementAt(Range.ANY_INT) : next);
  }

  /** Whether the path starts at {@link #ANYWHERE}. */
  boolean isLinked() {
    return parent == null ? step == Root.ANYWHERE : parent.isLinked();
  }

  /** Whether it leads to one object, the same in every iteration. */
  public boolean isSingle() {
    boolean single =
        step instanceof ElementAt element
            ? element.index().isInvariant()
            : step != Root.ANYWHERE && step != Inside.COLLECTION && step != Inside.KEYS;
    return single && (parent == null || parent.isSingle());
  }

  /** Whether a store, by any thread, can make it lead to another object. */
  public boolean isReplaceable() {
    boolean isFixed =
        step instanceof FieldOf held
            ? Modifier.isFinal(held.field().getModifiers())
            : step == Inside.HUNCH_ARRAY || (parent == null && step != Root.ANYWHERE);
    return !isFixed || (parent != null && parent.isReplaceable());
  }

  /** The type that the path's objects are declared with. */
  public Class<?> declaredType() {
    if (step instanceof FieldOf held) {
      return held.field().getType();
    }
    return step instanceof ElementAt && parent != null && parent.declaredType().isArray()
        ? parent.declaredType().componentType()
        : Object.class;
  }

  /** The total {@link Term#size} of the path's indices, plus one. */
  int size() {
    int own = step instanceof ElementAt element ? element.index().size() : 0;
    return own + (parent == null ? 1 : parent.size());
  }

  boolean hasCounter() {
    return (step instanceof ElementAt element && element.index().hasCounter())
        || (parent != null && parent.hasCounter());
  }

  /** The same path, with unknown indices in place of the forgotten ones. */
  public Path without(Forget forgets) {
    if (parent == null) {
      return this;
    }
    boolean isForgotten = step instanceof ElementAt element && forgets.covers(element.index());
    return new Path(parent.without(forgets), isForgotten ? new ElementAt(Range.ANY_INT) : step);
  }

  /** The name of the last variable on the path, for messages. */
  @Override
  public String toString() {
    if (step instanceof FieldOf field) {
      return field.name();
    }
    if (parent == null) {
      return step == Root.ITEMS ? "items" : "a linked object";
    }
    return step == Inside.HUNCH_ARRAY ? parent.toString() : parent + "[]";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Path that
        && Objects.equals(parent, that.parent)
        && step.equals(that.step);
  }

  @Override
  public int hashCode() {
    return Objects.hash(parent, step);
  }
}

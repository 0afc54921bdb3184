package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Other;
import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.analyse.Source.Slice;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Forget;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import java.lang.classfile.TypeKind;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the analysis knows of a local or an operand.
 *
 * @param term its value, if it is an integer
 * @param sources where it may come from, if it is a reference
 */
record Value(Term term, Set<Source> sources) {
  /** An unknown number, or a reference with no known source. */
  static final Value NONE = of(Range.ANY_LONG);

  static final Value NULL = of(Other.NULL);
  static final Value IMMUTABLE = of(Other.IMMUTABLE);
  static final Value TX = of(Other.TX);

  /** With more shared sources, a reference becomes {@link #ANYWHERE}, so that the analysis ends. */
  private static final int MAX_SHARED = 24;

  static final Source ANYWHERE = new Shared(Path.ANYWHERE);

  /** Marks a constructor's {@code this}. It is a range, so that it decides no comparison. */
  private static final Term UNDER_CONSTRUCTION = new Range(-1, 1);

  static Value of(Term term) {
    return new Value(term, Set.of());
  }

  static Value of(Source source) {
    return new Value(Range.ANY_LONG, Set.of(source));
  }

  static Value at(Path path) {
    return of(new Shared(path));
  }

  /** Any primitive of a kind. */
  static Value any(TypeKind kind) {
    return switch (kind) {
      case BOOLEAN -> of(new Range(0, 1));
      case BYTE -> of(new Range(Byte.MIN_VALUE, Byte.MAX_VALUE));
      case CHAR -> of(new Range(0, Character.MAX_VALUE));
      case SHORT -> of(new Range(Short.MIN_VALUE, Short.MAX_VALUE));
      case INT -> of(Range.ANY_INT);
      default -> NONE;
    };
  }

  /** Joins two values. Null stands for a path that does not reach the join. */
  static @Nullable Value either(@Nullable Value one, @Nullable Value other) {
    return one == null ? other : other == null ? one : one.or(other);
  }

  Value or(Value other) {
    if (equals(other)) {
      return this;
    }
    Set<Source> all = new LinkedHashSet<>(sources);
    all.addAll(other.sources);
    int shared = 0;
    for (Source source : all) {
      shared += source instanceof Shared || source instanceof Slice ? 1 : 0;
    }
    if (shared > MAX_SHARED || all.contains(ANYWHERE)) {
      all.removeIf(source -> source instanceof Shared || source instanceof Slice);
      all.add(ANYWHERE);
    }
    return new Value(either(term, other.term), all);
  }

  private static Term either(Term one, Term other) {
    // What both paths have tested still holds.
    for (Term mine = one; mine != null; mine = mine.beforeTest()) {
      for (Term theirs = other; theirs != null; theirs = theirs.beforeTest()) {
        if (mine.equals(theirs)) {
          return mine;
        }
      }
    }
    return one.equals(Range.ANY_LONG) || other.equals(Range.ANY_LONG)
        ? Range.ANY_LONG
        : Term.of(Operator.EITHER, true, one, other);
  }

  /**
   * The same references, with an unknown number, and unknown terms in place of the forgotten ones.
   */
  Value without(Forget forgets) {
    Set<Source> widened = new LinkedHashSet<>();
    for (Source source : sources) {
      if (source instanceof Shared(Path path)) {
        widened.add(new Shared(path.without(forgets)));
      } else if (source instanceof Slice(Path path, Term offset, Term size)) {
        widened.add(
            new Slice(
                path.without(forgets),
                forgets.covers(offset) ? Range.ANY_LONG : offset,
                forgets.covers(size) ? Range.ANY_LONG : size));
      } else {
        widened.add(source);
      }
    }
    return new Value(Range.ANY_LONG, widened);
  }

  Value underConstruction() {
    return new Value(UNDER_CONSTRUCTION, sources);
  }

  /** Whether it is sure to be an object whose constructor is running. */
  boolean isUnderConstruction() {
    return term.equals(UNDER_CONSTRUCTION);
  }

  /** Whether no other iteration can reach it. */
  boolean isOwn() {
    for (Source source : sources) {
      if (source instanceof Shared || source instanceof Slice) {
        return false;
      }
    }
    return true;
  }

  /** The path of the value's only source; null unless that is a single shared one. */
  @Nullable Path onlyPath() {
    return sources.size() == 1 && sources.iterator().next() instanceof Shared(Path path)
        ? path
        : null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Value that && term.equals(that.term) && sources.equals(that.sources);
  }

  @Override
  public int hashCode() {
    return Objects.hash(term, sources);
  }
}

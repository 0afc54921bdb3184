package dev.hunch.internal.rewrite.footprint;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An integer that a body computes, as an expression whose range can be found before it runs. */
public sealed interface Term
    permits Counter, Term.Range, Term.Index, Term.Input, Term.Binary, Term.Reach {
  /**
   * The size limit: a larger expression is not worth keeping, and a recursion could grow one
   * forever.
   */
  int MAX_SIZE = 128;

  /** Some value from {@code min} to {@code max}. */
  record Range(long min, long max) implements Term {
    public static final Term ANY_INT = new Range(Integer.MIN_VALUE, Integer.MAX_VALUE);
    public static final Term ANY_LONG = new Range(Long.MIN_VALUE, Long.MAX_VALUE);
    public static final Term ZERO = of(0);
    public static final Term ONE = of(1);

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Range that && min == that.min && max == that.max;
    }

    @Override
    public int hashCode() {
      return Objects.hash(min, max);
    }
  }

  /** The index of the iteration. */
  enum Index implements Term {
    OF_LOOP
  }

  /** The integer that a path leads to, or else the length of the array or segment there. */
  record Input(Path path, boolean isLength) implements Term {
    @Override
    public int size() {
      return path.size();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Input that && path.equals(that.path) && isLength == that.isLength;
    }

    @Override
    public int hashCode() {
      return Objects.hash(path, isLength);
    }
  }

  record Binary(Operator operator, boolean isLong, Term left, Term right, int size)
      implements Term {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Binary that
          && operator == that.operator
          && isLong == that.isLong
          && left.equals(that.left)
          && right.equals(that.right);
    }

    @Override
    public int hashCode() {
      return Objects.hash(operator, isLong, left, right);
    }
  }

  /**
   * The largest value of {@code follower} while {@code leader}, of the same loop, is within a
   * limit.
   */
  record Reach(Counter follower, Counter leader, Term limit) implements Term {
    @Override
    public int size() {
      return 1 + limit.size();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Reach that
          && follower.equals(that.follower)
          && leader.equals(that.leader)
          && limit.equals(that.limit);
    }

    @Override
    public int hashCode() {
      return Objects.hash(follower, leader, limit);
    }
  }

  enum Operator {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    AND,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    MIN,
    MAX,
    /** One operand or the other. */
    EITHER,
    /** The left operand, which a test has shown to be no more than the right one. */
    AT_MOST,
    AT_LEAST
  }

  /** Which terms to replace by unknown values, so that the analysis comes to an end. */
  enum Forget {
    COUNTERS,
    ALL;

    public boolean covers(Term term) {
      return this == ALL || term.hasCounter();
    }
  }

  static Term of(long constant) {
    return new Range(constant, constant);
  }

  static Term any(boolean isLong) {
    return isLong ? Range.ANY_LONG : Range.ANY_INT;
  }

  static Term of(Operator operator, boolean isLong, Term left, Term right) {
    boolean unchanged =
        switch (operator) {
          case ADD, SUBTRACT -> isLong && right.equals(Range.ZERO);
          case MULTIPLY, DIVIDE -> right.equals(Range.ONE);
          default -> false;
        };
    if (unchanged) {
      return left;
    }
    int size = 1 + left.size() + right.size();
    if (size <= MAX_SIZE) {
      return new Binary(operator, isLong, left, right, size);
    }
    return operator == Operator.AT_MOST || operator == Operator.AT_LEAST ? left : any(isLong);
  }

  // Offsets are computed as longs, so these three do not overflow as an int would.

  default Term plus(Term other) {
    return of(Operator.ADD, true, this, other);
  }

  default Term minus(Term other) {
    return of(Operator.SUBTRACT, true, this, other);
  }

  default Term times(Term other) {
    return of(Operator.MULTIPLY, true, this, other);
  }

  default int size() {
    return 1;
  }

  /** This term without its outermost {@code AT_MOST} or {@code AT_LEAST}; null if it has none. */
  default @Nullable Term beforeTest() {
    return this instanceof Binary test
            && (test.operator() == Operator.AT_MOST || test.operator() == Operator.AT_LEAST)
        ? test.left()
        : null;
  }

  /** This term without any enclosing {@code AT_MOST} or {@code AT_LEAST}. */
  default Term untested() {
    Term before = beforeTest();
    return before == null ? this : before.untested();
  }

  /** Whether it has one value throughout a call of the loop. */
  default boolean isInvariant() {
    if (this instanceof Binary binary) {
      return binary.operator() != Operator.EITHER
          && binary.left().isInvariant()
          && binary.right().isInvariant();
    }
    return (this instanceof Range range && range.min() == range.max())
        || (this instanceof Input input && input.path().isSingle());
  }

  /** Whether it changes by a fixed step in an inner loop, as an index along a row does. */
  default boolean sweeps() {
    Term bare = untested();
    return bare instanceof Binary binary
        ? binary.operator() != Operator.EITHER
            && (binary.left().sweeps() || binary.right().sweeps())
        : bare instanceof Counter counter && counter.step().isInvariant();
  }

  /**
   * Whether it starts from the same value in every iteration, as an index into a work array does.
   */
  default boolean repeats() {
    Term bare = untested();
    if (bare instanceof Binary binary) {
      return binary.left().repeats() && binary.right().repeats();
    }
    return (bare instanceof Counter counter ? counter.start.untested() : bare).isInvariant();
  }

  /** Whether it depends on nothing that varies but the index of the iteration. */
  default boolean isRegular() {
    return this instanceof Binary binary
        ? binary.left().isRegular() && binary.right().isRegular()
        : this == Index.OF_LOOP || isInvariant();
  }

  default boolean hasCounter() {
    if (this instanceof Binary binary) {
      return binary.left().hasCounter() || binary.right().hasCounter();
    }
    return this instanceof Input input
        ? input.path().hasCounter()
        : this instanceof Counter || this instanceof Reach;
  }
}

package dev.hunch.internal.rewrite.analyse;

import java.lang.constant.DirectMethodHandleDesc;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What the analysis knows about a value: whether other iterations can reach it, and which lambdas
 * it may be.
 */
record Value(Reach reach, Set<Lambda> lambdas) {
  enum Reach {
    /** A primitive, or an object of this iteration's own, or one whose origin cannot be seen. */
    LOCAL,

    /** The iteration's own, but it hands out shared objects: an iterator, a stream. */
    CURSOR,

    /** Captured or static, or found through something that is. */
    SHARED
  }

  /** A lambda made in the body, in code of class {@code maker}. */
  record Lambda(Class<?> maker, DirectMethodHandleDesc method, List<Value> captured) {}

  static final Value LOCAL = new Value(Reach.LOCAL, Set.of());
  static final Value CURSOR = new Value(Reach.CURSOR, Set.of());
  static final Value SHARED = new Value(Reach.SHARED, Set.of());

  /** Lambdas inside lambdas are forgotten below this depth, or a recursion would never settle. */
  private static final int MAX_NESTING = 3;

  static Value lambda(Class<?> maker, DirectMethodHandleDesc method, List<Value> captured) {
    List<Value> kept =
        captured.stream()
            .map(value -> value.nesting() < MAX_NESTING ? value : new Value(value.reach, Set.of()))
            .toList();
    return new Value(Reach.LOCAL, Set.of(new Lambda(maker, method, kept)));
  }

  boolean isShared() {
    return reach == Reach.SHARED;
  }

  /** What an element or field of this value is. */
  Value part() {
    return reach == Reach.LOCAL ? LOCAL : SHARED;
  }

  Value or(Value other) {
    if (equals(other)) {
      return this;
    }
    Set<Lambda> all = new HashSet<>(lambdas);
    all.addAll(other.lambdas);
    return new Value(Collections.max(List.of(reach, other.reach)), all);
  }

  private int nesting() {
    return lambdas.stream()
        .mapToInt(l -> 1 + l.captured().stream().mapToInt(Value::nesting).max().orElse(0))
        .max()
        .orElse(0);
  }
}

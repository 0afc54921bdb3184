package dev.hunch.internal.rewrite.access;

import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.instruction.FieldInstruction;
import java.util.List;
import java.util.Optional;

/**
 * What the instructions that a {@link Flow} meets mean to one analysis.
 *
 * @param <V> what that analysis knows about a value
 */
interface Meaning<V> {
  /** A primitive, a constant or a new object. */
  V plain();

  /** A value that may be either. Applied over and over, it must come to rest. */
  V either(V one, V other);

  /** The {@code long} that an instruction makes of an {@code int}. */
  default V widenedInt(Place place) {
    return plain();
  }

  default V longSum(V left, V right) {
    return plain();
  }

  /** The last word on a value that an instruction pushes, other than by moving it. */
  default V pushedBy(Place place, V value) {
    return value;
  }

  /** What holds the static fields. */
  V statics();

  V loadField(V owner, FieldInstruction field, Place place);

  /** What a call returns; empty if the code after it is not to be followed. */
  Optional<V> call(List<V> arguments, Place place);
}

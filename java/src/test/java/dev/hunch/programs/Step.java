package dev.hunch.programs;

import java.io.IOException;
import java.util.List;

/**
 * One statement of a program.
 *
 * @param oneIn it runs in about one of this many states
 * @param count the elements of a bulk access, or the most iterations of a nested loop
 */
record Step(Verb verb, int oneIn, long salt, int lens, Place place, int count, List<Step> inner) {

  /** A bare access is one without a {@code Tx}. */
  enum Verb {
    GET,
    BARE_GET,
    COPY_OUT,
    BARE_COPY_OUT,
    SET,
    BARE_SET,
    COPY_IN,
    BARE_COPY_IN,
    FILL,
    BARE_FILL,
    ADD,
    ADD_DOUBLE,
    MULTIPLY,
    MIN,
    MAX,
    STOP,
    THROW,
    ACTION,
    THROWING_ACTION,
    IRREVOCABLE,
    LOOP,
    SCRATCH,
    ATOMIC,
    TRY;

    boolean reads() {
      return this == GET || this == BARE_GET || this == COPY_OUT || this == BARE_COPY_OUT;
    }
  }

  /** How an access picks its index. */
  enum Place {
    OWN,
    SCATTERED,
    FROM_DATA,
    BEHIND,
    FIXED,
    OUT_OF_BOUNDS
  }

  static long mix(long state, long value) {
    long hash = (state + value) * 0x9E37_79B9_7F4A_7C15L + 1;
    hash = (hash ^ hash >>> 29) * 0xBF58_476D_1CE4_E5B9L;
    return hash ^ hash >>> 32;
  }

  /** Tells one run of this step from all others; an inner and an outer step can share a state. */
  long nameIn(long state) {
    return mix(state, ~salt);
  }

  boolean runsIn(long state) {
    return Math.floorMod(mix(state, salt), oneIn) == 0;
  }

  /** The first of {@code count} elements to access. */
  int index(int row, long state, int length) {
    int starts = length - count + 1;
    return switch (place) {
      case OWN -> Math.floorMod((long) row * count, starts);
      case SCATTERED -> Math.floorMod(mix(row, salt), starts);
      case FROM_DATA -> Math.floorMod(state >> 8, starts);
      case BEHIND -> Math.floorMod(row - 1 - (salt & 31), starts);
      case FIXED -> Math.floorMod(salt & 3, starts);
      case OUT_OF_BOUNDS -> state < 0 ? -1 : starts;
    };
  }

  int innerIterations(long state) {
    return Math.floorMod(state >> 8, count + 1);
  }

  /** Throws a checked exception, an unchecked one or an error. */
  void raise(long state) throws IOException {
    String message = Outcome.PLANNED + state;
    switch (Math.floorMod(salt, 3)) {
      case 0 -> throw new IOException(message);
      case 1 -> throw new ArithmeticException(message);
      default -> throw new InternalError(message);
    }
  }

  /** An action that logs the state, and for a {@link Verb#THROWING_ACTION} then throws. */
  void act(List<Long> effects, long state) {
    effects.add(state);
    if (verb == Verb.THROWING_ACTION) {
      throw new UnsupportedOperationException(Outcome.PLANNED + state);
    }
  }
}

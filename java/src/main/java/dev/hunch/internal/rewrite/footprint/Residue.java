package dev.hunch.internal.rewrite.footprint;

/**
 * A congruence that an integer satisfies: in iteration {@code j} of a round it is {@code base +
 * pace * j} plus some multiple of {@code modulus}. A modulus of 0 makes the value exact, and a
 * modulus of 1 says nothing. It is changed in place, like {@link Bounds}.
 */
final class Residue {
  /** Larger numbers count as unknown, so that no sum of two overflows. */
  private static final double LARGEST = 1L << 52;

  long base;
  long pace;
  long modulus = 1;

  void set(long newBase, long newPace, long newModulus) {
    boolean known =
        newModulus != 1
            && Math.abs((double) newBase) + Math.abs((double) newPace) + newModulus < LARGEST;
    base = known ? newBase : 0;
    pace = known ? newPace : 0;
    modulus = known ? newModulus : 1;
  }

  void set(Residue other) {
    set(other.base, other.pace, other.modulus);
  }

  /**
   * Sets this to a sum or a difference.
   *
   * @param sign 1 for a sum, -1 for a difference
   */
  void setSum(Residue a, int sign, Residue b) {
    set(a.base + sign * b.base, a.pace + sign * b.pace, gcd(a.modulus, b.modulus));
  }

  void setProduct(Residue a, long by) {
    if (Math.abs((double) by) * (Math.abs(a.base) + Math.abs(a.pace) + a.modulus) < LARGEST) {
      set(a.base * by, a.pace * by, a.modulus * Math.abs(by));
    } else {
      set(0, 0, 1);
    }
  }

  void setEither(Residue a, Residue b) {
    set(a.base, a.pace, gcd(gcd(a.modulus, b.modulus), gcd(a.base - b.base, a.pace - b.pace)));
  }

  /** Sets this to {@code start} plus any multiple of {@code step}. */
  void setSteps(Residue start, Residue step) {
    set(start.base, start.pace, gcd(start.modulus, step.divisor()));
  }

  boolean isMultipleOf(long factor) {
    return divisor() % factor == 0;
  }

  private long divisor() {
    return gcd(base, gcd(pace, modulus));
  }

  static long gcd(long one, long other) {
    long a = Math.abs(one);
    for (long b = Math.abs(other); b != 0; ) {
      long rest = a % b;
      a = b;
      b = rest;
    }
    return a;
  }
}

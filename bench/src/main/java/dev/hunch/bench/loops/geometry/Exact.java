package dev.hunch.bench.loops.geometry;

import java.math.BigInteger;

/**
 * The number {@code significand * 2^exponent}, with arithmetic that never rounds. A {@code
 * BigDecimal} would carry a large power of five for each double, and be far slower.
 */
record Exact(BigInteger significand, int exponent) {
  private static final int FRACTION_BITS = Double.PRECISION - 1;

  /** The value must be finite. */
  static Exact of(double value) {
    int exponent = value == 0 ? 0 : Math.getExponent(value) - FRACTION_BITS;
    return new Exact(BigInteger.valueOf((long) Math.scalb(value, -exponent)), exponent);
  }

  Exact plus(Exact other) {
    int least = Math.min(exponent, other.exponent);
    return new Exact(scaledTo(least).add(other.scaledTo(least)), least);
  }

  Exact minus(Exact other) {
    return plus(new Exact(other.significand.negate(), other.exponent));
  }

  Exact times(Exact other) {
    return new Exact(significand.multiply(other.significand), exponent + other.exponent);
  }

  int signum() {
    return significand.signum();
  }

  private BigInteger scaledTo(int smallerExponent) {
    return significand.shiftLeft(exponent - smallerExponent);
  }
}

package dev.hunch.programs;

/** The type of a cell. Its values travel as raw bits, sign-extended to a {@code long}. */
enum Type {
  BOOLEAN(1),
  BYTE(1),
  CHAR(2),
  SHORT(2),
  INT(4),
  LONG(8),
  FLOAT(4),
  DOUBLE(8);

  private static final double[] AWKWARD = {
    0.0, -0.0, -0.0, 1e16, -1e16, Double.MIN_VALUE, Float.MIN_VALUE, Double.POSITIVE_INFINITY
  };

  final int width;

  Type(int width) {
    this.width = width;
  }

  boolean hasArray() {
    return this == BYTE || hasReductions();
  }

  boolean hasReductions() {
    return width >= Integer.BYTES;
  }

  boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  /** A value for a hash: now and then a zero, an extreme, or a NaN with a payload. */
  long value(long hash) {
    boolean nan = (hash & 511) == 0;
    return switch (this) {
      case DOUBLE -> nan ? hash | 0x7FF0_0000_0000_0001L : Double.doubleToRawLongBits(real(hash));
      case FLOAT ->
          nan ? (int) (hash >> 32) | 0x7F80_0001 : Float.floatToRawIntBits((float) real(hash));
      default -> (hash & 15) == 0 ? 0 : hash >> (Long.SIZE - Byte.SIZE * width);
    };
  }

  /** Mostly near 1 or -1, with all digits in use, so that any regrouping changes the result. */
  static double real(long hash) {
    return (hash & 63) == 1
        ? AWKWARD[(int) (hash >>> 61)]
        : Math.copySign(0.5 + (hash << 1 >>> 11) * 0x1p-53, (double) hash);
  }

  boolean isNan(long bits) {
    return this == DOUBLE
        ? Double.isNaN(Double.longBitsToDouble(bits))
        : this == FLOAT && Float.isNaN(Float.intBitsToFloat((int) bits));
  }
}

package dev.hunch.internal.rewrite.footprint;

import dev.hunch.internal.rewrite.footprint.Term.Operator;

/**
 * The range of an integer in each iteration of a round: in iteration {@code j}, counted from zero,
 * it is from {@code low + lowSlope * j} to {@code high + highSlope * j}. It is changed in place, so
 * that a check allocates nothing.
 */
final class Bounds {
  /** Arithmetic on larger values gives an unknown result, so that none in this class overflows. */
  static final long HUGE = 1L << 60;

  long low;
  long lowSlope;
  long high;
  long highSlope;

  final Residue residue = new Residue();

  /** The last iteration of the round. */
  long last;

  long min() {
    return Math.min(low, lowAtLast());
  }

  long max() {
    return Math.max(high, highAtLast());
  }

  private long lowAtLast() {
    return low + lowSlope * last;
  }

  private long highAtLast() {
    return high + highSlope * last;
  }

  private boolean isExact() {
    return low == high && lowSlope == 0 && highSlope == 0;
  }

  /** The largest magnitude, as a double so that products of it can be tested. */
  double magnitude() {
    return Math.max(
        Math.max(Math.abs((double) low), Math.abs((double) lowAtLast())),
        Math.max(Math.abs((double) high), Math.abs((double) highAtLast())));
  }

  void set(long min, long max) {
    set(min, 0, max, 0);
    residue.set(min, 0, min == max ? 0 : 1);
  }

  void set(Bounds other) {
    set(other.low, other.lowSlope, other.high, other.highSlope);
    residue.set(other.residue);
  }

  /** Sets the range, and leaves the residue as it is. */
  void set(long newLow, long newLowSlope, long newHigh, long newHighSlope) {
    low = newLow;
    lowSlope = newLowSlope;
    high = newHigh;
    highSlope = newHighSlope;
  }

  void setAny(boolean isLong) {
    set(isLong ? Long.MIN_VALUE : Integer.MIN_VALUE, isLong ? Long.MAX_VALUE : Integer.MAX_VALUE);
  }

  /** Sets this to the result of an operator, or to any value if that might overflow. */
  void set(Operator operator, boolean isLong, Bounds a, Bounds b) {
    setAny(isLong);
    switch (operator) {
      case AT_MOST -> {
        set(a);
        lowerHighTo(b);
      }
      case AT_LEAST -> {
        set(a);
        raiseLowTo(b);
      }
      case EITHER -> cover(a, b);
      case MIN -> {
        cover(a, b);
        high = a.high;
        highSlope = a.highSlope;
        lowerHighTo(b);
      }
      case MAX -> {
        cover(a, b);
        low = a.low;
        lowSlope = a.lowSlope;
        raiseLowTo(b);
      }
      case AND -> and(a, b);
      default -> {
        if (a.magnitude() < HUGE && b.magnitude() < HUGE) {
          compute(operator, isLong, a, b);
        }
        if (!isLong && (min() < Integer.MIN_VALUE || max() > Integer.MAX_VALUE)) {
          setAny(false);
        }
      }
    }
  }

  private void compute(Operator operator, boolean isLong, Bounds a, Bounds b) {
    int distance = (int) b.low & (isLong ? Long.SIZE - 1 : Integer.SIZE - 1);
    switch (operator) {
      case ADD -> {
        set(a.low + b.low, a.lowSlope + b.lowSlope, a.high + b.high, a.highSlope + b.highSlope);
        residue.setSum(a.residue, 1, b.residue);
      }
      case SUBTRACT -> {
        set(a.low - b.high, a.lowSlope - b.highSlope, a.high - b.low, a.highSlope - b.lowSlope);
        residue.setSum(a.residue, -1, b.residue);
      }
      case MULTIPLY -> multiply(a, b);
      case SHIFT_LEFT -> {
        if (b.isExact() && distance < Long.SIZE - 1) {
          scale(a, 1L << distance);
        }
      }
      case SHIFT_RIGHT -> {
        if (b.isExact()) {
          set(a.min() >> distance, a.max() >> distance);
        }
      }
      case DIVIDE -> {
        if (b.isExact() && b.low == 1) {
          set(a);
        } else if (b.isExact() && b.low > 0) {
          set(a.min() / b.low, a.max() / b.low);
        }
      }
      default -> remainder(a, b);
    }
  }

  private void multiply(Bounds a, Bounds b) {
    if (b.isExact()) {
      scale(a, b.low);
    } else if (a.isExact()) {
      scale(b, a.low);
    } else if (a.min() >= 0 && b.min() >= 0 && a.magnitude() * b.magnitude() < HUGE) {
      set(a.min() * b.min(), a.max() * b.max());
    }
  }

  private void scale(Bounds a, long by) {
    if (a.magnitude() * Math.abs((double) by) >= HUGE) {
      return;
    }
    residue.setProduct(a.residue, by);
    if (by >= 0) {
      set(a.low * by, a.lowSlope * by, a.high * by, a.highSlope * by);
    } else {
      set(a.high * by, a.highSlope * by, a.low * by, a.lowSlope * by);
    }
  }

  private void remainder(Bounds a, Bounds b) {
    if (a.isExact() && b.isExact() && b.low != 0) {
      set(a.low % b.low, a.low % b.low);
    } else if (a.min() >= 0 && a.max() < b.min()) {
      set(a);
    } else if (b.min() > 0) {
      set(a.min() >= 0 ? 0 : 1 - b.max(), b.max() - 1);
    }
  }

  private void and(Bounds a, Bounds b) {
    if (a.isExact() && b.isExact()) {
      set(a.low & b.low, a.low & b.low);
    } else if (b.isMaskFor(a) || a.isMaskFor(b)) {
      set(b.isMaskFor(a) ? a : b);
    } else if (a.min() >= 0 || b.min() >= 0) {
      set(0, b.min() >= 0 ? b.max() : a.max());
    }
  }

  /**
   * Whether an AND with this leaves another value unchanged, as with an index that is masked but
   * stays below the mask throughout the round.
   */
  private boolean isMaskFor(Bounds other) {
    return isExact() && (low & (low + 1)) == 0 && other.min() >= 0 && other.max() <= low;
  }

  private void cover(Bounds a, Bounds b) {
    set(Math.min(a.min(), b.min()), 0, Math.max(a.max(), b.max()), 0);
    residue.setEither(a.residue, b.residue);
    if (a.lowSlope == b.lowSlope) {
      low = Math.min(a.low, b.low);
      lowSlope = a.lowSlope;
    }
    if (a.highSlope == b.highSlope) {
      high = Math.max(a.high, b.high);
      highSlope = a.highSlope;
    }
  }

  // Both limits are valid, so either may be kept. If they cross during the round, the one that
  // moves with the iteration is kept, since only that can show iterations to be independent.

  private void lowerHighTo(Bounds other) {
    boolean atFirst = other.high < high;
    boolean atLast = other.highAtLast() < highAtLast();
    if ((atFirst && atLast) || (atFirst != atLast && highSlope == 0)) {
      high = other.high;
      highSlope = other.highSlope;
    }
  }

  private void raiseLowTo(Bounds other) {
    boolean atFirst = other.low > low;
    boolean atLast = other.lowAtLast() > lowAtLast();
    if ((atFirst && atLast) || (atFirst != atLast && lowSlope == 0)) {
      low = other.low;
      lowSlope = other.lowSlope;
    }
  }
}

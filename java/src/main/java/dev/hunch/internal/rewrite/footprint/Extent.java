package dev.hunch.internal.rewrite.footprint;

/**
 * The cells that an access may touch: in iteration {@code j} of a round, counted from zero, those
 * from {@code low + slope * j} to {@code high + slope * j}. Some may be out of bounds.
 */
public final class Extent {
  private long slope;
  private long low;
  private long high;

  /** The last iteration of the round. */
  private long last;

  void set(Bounds first, Bounds end) {
    last = first.last;
    if (first.magnitude() >= Bounds.HUGE || end.magnitude() >= Bounds.HUGE) {
      slope = 0;
      low = 0;
      high = Bounds.HUGE;
      return;
    }
    // Where the two ends move apart, as in a triangle, the slower one is the row's own pace.
    slope = Math.abs(first.lowSlope) < Math.abs(end.highSlope) ? first.lowSlope : end.highSlope;
    low = first.low + Math.min(0, (first.lowSlope - slope) * last);
    high = end.high + Math.max(0, (end.highSlope - slope) * last);
  }

  /** The first cell in bounds that iterations {@code from} to {@code to}, inclusive, may touch. */
  public long start(long from, long to) {
    return Math.max(0, low + slope * (slope < 0 ? to : from));
  }

  /** One past the last such cell of an object that has {@code length} cells. */
  public long end(long from, long to, long length) {
    return Math.min(length, high + slope * (slope < 0 ? from : to) + 1);
  }

  /** Whether no cell belongs to two iterations. */
  boolean keepsIterationsApart() {
    return high - low < Math.abs(slope);
  }

  boolean coversTheSameAs(Extent other) {
    return slope == other.slope && low == other.low && high == other.high;
  }

  /** Grows to cover another extent as well, if the two move together and leave no gap. */
  boolean absorb(Extent other) {
    if (slope != other.slope || other.low > high + 1 || low > other.high + 1) {
      return false;
    }
    low = Math.min(low, other.low);
    high = Math.max(high, other.high);
    return true;
  }

  /**
   * Whether a cell may be in this extent in one iteration, and in {@code other} in another.
   *
   * @param shift where the other's object begins, in cells of this one
   * @param orTheSame whether a meeting within one iteration counts too
   */
  boolean meets(long length, Extent other, long otherLength, long shift, boolean orTheSame) {
    long start = Math.max(start(0, last), other.start(0, last) + shift);
    long end = Math.min(end(0, last, length), other.end(0, last, otherLength) + shift);
    if (start >= end) {
      return false;
    }
    if (slope != other.slope || slope == 0) {
      return true;
    }
    // They meet at the distances, in iterations, from nearest to farthest.
    long nearest = Math.max(-last, Math.ceilDiv(low - other.high - shift, Math.abs(slope)));
    long farthest = Math.min(last, Math.floorDiv(high - other.low - shift, Math.abs(slope)));
    return nearest < farthest || (nearest == farthest && (orTheSame || nearest != 0));
  }
}

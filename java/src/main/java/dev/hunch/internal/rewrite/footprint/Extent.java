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

  /** The residue of the first cell of the access. */
  private final Residue residue = new Residue();

  /** As {@link Access#width}. */
  private int width;

  /** Whether {@link #meets} has returned false in this round only because of the residues. */
  boolean interleaves;

  void set(Bounds first, Bounds end, int newWidth) {
    last = first.last;
    residue.set(first.residue);
    width = newWidth;
    interleaves = false;
    if (first.magnitude() >= Bounds.HUGE || end.magnitude() >= Bounds.HUGE) {
      slope = 0;
      low = 0;
      high = Bounds.HUGE;
      return;
    }
    // If the two ends have different slopes, as in a triangular matrix, the extent takes the
    // smaller slope and is widened to cover the other end.
    slope = Math.abs(first.lowSlope) < Math.abs(end.highSlope) ? first.lowSlope : end.highSlope;
    low = first.low + Math.min(0, (first.lowSlope - slope) * last);
    high = end.high + Math.max(0, (end.highSlope - slope) * last);
  }

  /** A copy of the range, without the residue. */
  Extent copy() {
    Extent copy = new Extent();
    copy.slope = slope;
    copy.low = low;
    copy.high = high;
    copy.last = last;
    return copy;
  }

  /** Whether it moves with the iteration. */
  public boolean advances() {
    return slope != 0;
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

  /** Whether each iteration has one cell, and the next has the one after it. */
  boolean isOneByOne() {
    return slope == 1 && low == high;
  }

  /** The iteration that touches a cell, for an extent that {@link #isOneByOne}. */
  long iterationAt(long cell) {
    return cell - low;
  }

  /**
   * Grows to cover another extent, and returns true, if the two have one slope and leave no gap.
   */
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
   * @param orTheSame whether an overlap within one iteration counts too
   */
  boolean meets(long length, Extent other, long otherLength, long shift, boolean orTheSame) {
    long start = Math.max(start(0, last), other.start(0, last) + shift);
    long end = Math.min(end(0, last, length), other.end(0, last, otherLength) + shift);
    if (start >= end) {
      return false;
    }
    boolean inRange =
        slope != other.slope
            || meetAt(low - other.high - shift, high - other.low - shift, slope, orTheSame);
    boolean meets = inRange && meetsWithinPeriod(other, shift, orTheSame);
    interleaves |= inRange && !meets;
    return meets;
  }

  void ignoreResidue() {
    width = 0;
  }

  /**
   * Whether two accesses may overlap, judged by their residues. This separates the columns of a
   * flat matrix, whose ranges overlap although each column has its own offset in every row.
   */
  private boolean meetsWithinPeriod(Extent other, long shift, boolean orTheSame) {
    long period = Residue.gcd(residue.modulus, other.residue.modulus);
    if (width == 0 || other.width == 0 || period <= 1 || residue.pace != other.residue.pace) {
      return true;
    }
    long gap =
        Math.floorMod(residue.base - other.residue.base - shift + period / 2, period) - period / 2;
    // If the iterations span more than one period, their offsets may repeat.
    double reach =
        Math.abs((double) residue.pace) * last + Math.abs(gap) + Math.max(width, other.width);
    return reach > period
        || meetAt(gap - other.width + 1, gap + width - 1, residue.pace, orTheSame);
  }

  /** Whether some distance between iterations, times {@code pace}, is from least to most. */
  private boolean meetAt(long least, long most, long pace, boolean orTheSame) {
    if (pace == 0) {
      return least <= 0 && most >= 0;
    }
    long nearest = Math.max(-last, Math.ceilDiv(least, Math.abs(pace)));
    long farthest = Math.min(last, Math.floorDiv(most, Math.abs(pace)));
    return nearest < farthest || (nearest == farthest && (orTheSame || nearest != 0));
  }
}

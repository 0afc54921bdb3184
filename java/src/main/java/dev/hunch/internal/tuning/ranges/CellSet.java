package dev.hunch.internal.tuning.ranges;

import java.util.Arrays;

/**
 * Some intervals of an array's indices, in order. It takes several to describe a band that wraps
 * round, as under periodic boundaries. Immutable.
 */
public final class CellSet {
  public static final CellSet EMPTY = new CellSet(new long[0]);

  /** For each interval its first index, and one past its last. */
  private final long[] bounds;

  private CellSet(long[] bounds) {
    this.bounds = bounds;
  }

  public static CellSet of(long start, long end) {
    return start < end ? new CellSet(new long[] {start, end}) : EMPTY;
  }

  public boolean isEmpty() {
    return bounds.length == 0;
  }

  /** The first index. For an empty set both this and the end are zero. */
  public long start() {
    return isEmpty() ? 0 : bounds[0];
  }

  public long end() {
    return isEmpty() ? 0 : bounds[bounds.length - 1];
  }

  /** The length of its longest interval. */
  long widest() {
    long widest = 0;
    for (int i = 0; i < bounds.length; i += 2) {
      widest = Math.max(widest, bounds[i + 1] - bounds[i]);
    }
    return widest;
  }

  /** The cells of both, and of every gap between them that is at most {@code gap} long. */
  public CellSet join(CellSet other, long gap) {
    long[] all = new long[bounds.length + other.bounds.length];
    int size = 0;
    for (int mine = 0, theirs = 0; mine < bounds.length || theirs < other.bounds.length; ) {
      boolean isMine =
          theirs == other.bounds.length
              || (mine < bounds.length && bounds[mine] < other.bounds[theirs]);
      long start = isMine ? bounds[mine++] : other.bounds[theirs++];
      long end = isMine ? bounds[mine++] : other.bounds[theirs++];
      if (size == 0 || start - all[size - 1] > gap) {
        all[size] = start;
        size += 2;
      }
      all[size - 1] = Math.max(all[size - 1], end);
    }
    return new CellSet(size == all.length ? all : Arrays.copyOf(all, size));
  }

  /** Each interval grown at both ends, within an array of that length. */
  CellSet widen(long margin, long length) {
    long[] wider = new long[bounds.length];
    for (int i = 0; i < wider.length; i += 2) {
      wider[i] = Math.max(0, bounds[i] - margin);
      wider[i + 1] = Math.min(length, bounds[i + 1] + margin);
    }
    return new CellSet(wider).join(EMPTY, 0);
  }

  /** Its longest interval that has no cell of another set. */
  CellSet longestOutside(CellSet other) {
    CellSet longest = EMPTY;
    for (int i = 0; i < bounds.length; i += 2) {
      for (int gap = 0; gap <= other.bounds.length; gap += 2) {
        long start = gap == 0 ? bounds[i] : Math.max(bounds[i], other.bounds[gap - 1]);
        long end =
            gap == other.bounds.length ? bounds[i + 1] : Math.min(bounds[i + 1], other.bounds[gap]);
        longest = end - start > longest.widest() ? of(start, end) : longest;
      }
    }
    return longest;
  }

  /** Whether one of the two lies wholly before the other. */
  public boolean isApartFrom(CellSet other) {
    return isEmpty() || other.isEmpty() || end() <= other.start() || other.end() <= start();
  }

  public boolean isWithin(long start, long end) {
    return isEmpty() || (start <= start() && end() <= end);
  }
}

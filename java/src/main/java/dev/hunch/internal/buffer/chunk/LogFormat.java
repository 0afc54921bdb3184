package dev.hunch.internal.buffer.chunk;

/** Reads the entries of an {@link AccessLog} that one copy has written, whatever their form. */
public final class LogFormat {
  /** The stride of a site that logs no sweeps. */
  public static final long NO_SWEEP = Long.MIN_VALUE;

  // Indexed by site: the shift of the cell's index or address in a short entry, or zero if the site
  // logs none; and the stride of its sweeps.
  private final int[] shifts;
  private final long[] strides;

  public LogFormat(int[] shifts, long[] strides) {
    this.shifts = shifts;
    this.strides = strides;
  }

  public static int siteAt(long[] log, int at) {
    return AccessLog.siteOf(log[at]);
  }

  /** The index or address of an entry's first cell. */
  public long whereAt(long[] log, int at) {
    int shift = shifts[siteAt(log, at)];
    return shift != 0 ? log[at] >> shift : log[at + AccessLog.WHERE];
  }

  /** The index or address of an entry's last cell. */
  long lastAt(long[] log, int at) {
    long stride = strides[siteAt(log, at)];
    return whereAt(log, at) + (stride == NO_SWEEP ? 0 : stride * (log[at + AccessLog.BITS] - 1));
  }

  /** The distance between an entry's cells; zero unless it is a sweep. */
  long strideAt(long[] log, int at) {
    long stride = strides[siteAt(log, at)];
    return stride == NO_SWEEP ? 0 : stride;
  }

  /** The index of an entry's first value. The values fill the rest of the entry. */
  int valuesAt(long[] log, int at) {
    return strides[siteAt(log, at)] == NO_SWEEP ? at + lengthAt(log, at) - 1 : at + AccessLog.ENTRY;
  }

  /** The length of an entry, in words. */
  public int lengthAt(long[] log, int at) {
    int site = siteAt(log, at);
    return shifts[site] != 0
        ? AccessLog.SHORT_ENTRY
        : AccessLog.ENTRY + (strides[site] == NO_SWEEP ? 0 : (int) log[at + AccessLog.BITS]);
  }
}

package dev.hunch.internal.buffer.chunk;

/** Reads the entries of an {@link AccessLog} that one copy has written, whatever their form. */
public final class LogFormat {
  /** In place of a stride. */
  public static final long NO_SWEEP = Long.MIN_VALUE;

  // By site: how far up a short entry has its cell, or zero; and the stride of a sweep.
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

  /** The same for its last cell. */
  long lastAt(long[] log, int at) {
    long stride = strides[siteAt(log, at)];
    return whereAt(log, at) + (stride == NO_SWEEP ? 0 : stride * (log[at + AccessLog.BITS] - 1));
  }

  /** How far apart its cells are; zero unless it is a sweep. */
  long strideAt(long[] log, int at) {
    long stride = strides[siteAt(log, at)];
    return stride == NO_SWEEP ? 0 : stride;
  }

  /** Where its values begin. They go on to its end. */
  int valuesAt(long[] log, int at) {
    return strides[siteAt(log, at)] == NO_SWEEP ? at + lengthAt(log, at) - 1 : at + AccessLog.ENTRY;
  }

  /** In words. */
  public int lengthAt(long[] log, int at) {
    int site = siteAt(log, at);
    return shifts[site] != 0
        ? AccessLog.SHORT_ENTRY
        : AccessLog.ENTRY + (strides[site] == NO_SWEEP ? 0 : (int) log[at + AccessLog.BITS]);
  }
}

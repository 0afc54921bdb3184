package dev.hunch.internal.buffer.chunk;

/**
 * Bounds the cells of one group that uncommitted iterations may write, up to the end of the chunk.
 * Any other cell already has the value that the chunk must see, so a read of it is not logged.
 */
public final class PendingRange {
  // A cell is in the range if its index or address plus the bias is less than the limit.
  public long bias;
  public long limit;

  private PendingRange() {}

  /**
   * Returns {@code count} ranges that each cover every cell, reusing {@code old} if it has that
   * length.
   */
  static PendingRange[] whole(PendingRange[] old, int count) {
    PendingRange[] ranges = old.length == count ? old : new PendingRange[count];
    for (int i = 0; i < count; i++) {
      ranges[i] = old.length == count ? old[i] : new PendingRange();
      ranges[i].set(0, Long.MAX_VALUE);
    }
    return ranges;
  }

  /** The bias lets one signed comparison act as an unsigned one, which tests both ends. */
  void set(long start, long end) {
    bias = Long.MIN_VALUE - start;
    limit = Long.MIN_VALUE + Math.max(0, end - start);
  }
}

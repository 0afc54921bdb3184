package dev.hunch.internal.buffer.chunk;

/**
 * The cells of one group that iterations which are not yet in memory may write, up to the end of
 * the chunk. Any other cell already holds what the chunk must see, so its read is not logged.
 */
public final class PendingRange {
  // A cell is in the range if its index or address plus the bias is less than the limit.
  public long bias;
  public long limit;

  private PendingRange() {}

  /** So many ranges that hold every cell. */
  static PendingRange[] whole(PendingRange[] old, int count) {
    PendingRange[] ranges = old.length == count ? old : new PendingRange[count];
    for (int i = 0; i < count; i++) {
      ranges[i] = old.length == count ? old[i] : new PendingRange();
      ranges[i].set(0, Long.MAX_VALUE);
    }
    return ranges;
  }

  /** The bias makes a signed comparison do for an unsigned one. */
  void set(long start, long end) {
    bias = Long.MIN_VALUE - start;
    limit = Long.MIN_VALUE + Math.max(0, end - start);
  }
}

package dev.hunch.internal.protocol;

import dev.hunch.internal.attempt.Views;

/** What a chunk has read and written ahead of order. */
public abstract class Journal extends Views {
  /**
   * Starts a chunk, forgetting the one before.
   *
   * @param snapshot the oldest chunk not yet fully committed; all before it is in memory
   */
  public abstract void begin(long chunk, long snapshot);

  /** Called when the chunk stops running ahead, unless it threw. */
  public void end() {}

  /** Drops the views and their buffers, which a stack overflow may have left half-updated. */
  public abstract void discard();

  /** Whether an earlier chunk is already known to have overtaken a read. Cheap, at any time. */
  public abstract boolean isStale();

  /** Whether the protocol has learned something since {@link #begin}, so a retry could succeed. */
  public abstract boolean isOutdated();

  /** Whether the chunk should stop here and wait to be head, before its buffers overflow. */
  public abstract boolean isNearlyFull();

  /** The buffer memory that the chunk has filled, where the protocol can tell. */
  public long usedBytes() {
    return 0;
  }

  public abstract boolean overflowed();

  /** Whether the chunk read what it would have read in order. Head only; changes nothing. */
  public abstract boolean validate();

  /** Makes the writes of a valid chunk real. Head only. */
  public abstract void commit();

  /** Counts a squash against the array that last made the chunk fail, where that is known. */
  public void blame() {}

  /** Lets the protocol learn from a chunk about to be committed or squashed. Head only. */
  public abstract void review();
}

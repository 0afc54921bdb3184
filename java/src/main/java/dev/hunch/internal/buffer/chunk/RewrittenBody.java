package dev.hunch.internal.buffer.chunk;

import org.jspecify.annotations.Nullable;

/**
 * The superclass of the code that the rewriter generates for a body. It has no state, so any thread
 * may call it.
 */
public abstract class RewrittenBody {
  protected RewrittenBody() {}

  /**
   * Runs iterations into a buffer, until {@code to} or one that ends the loop. It throws at a
   * barrier, and wherever the body would.
   *
   * @param items the elements of a loop over items; otherwise null
   */
  public abstract void run(
      Object body, @Nullable Object @Nullable [] items, long from, long to, ChunkBuffer buffer)
      throws Throwable;

  /** The first entry of a log of reads that differs from memory, or else {@code end}. */
  public abstract int firstStale(long[] log, int start, int end, ChunkBuffer buffer);

  /** Stores the writes of a part of a log in memory, in order. */
  public abstract void replay(long[] log, int start, int end, ChunkBuffer buffer);

  /** The bits of a cell after the reduction of a site. */
  public abstract long reduce(int site, long cell, long operand);
}

package dev.hunch.internal.atomic;

import dev.hunch.Tx;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link BlockCopy} calls: its way to the logs of one {@link Transaction}.
 *
 * <p>If the algorithm validates by value, a copy logs most reads without checking them, and so may
 * compute with a mixed state. Nothing can observe that. A copy {@linkplain #validate validates}
 * before it runs code that is not harmless, it polls in its loops, and its exceptions are dropped.
 *
 * <p>The methods of the fast paths do not branch. Each site does, and so has its own JIT profile.
 */
public final class BlockBuffer {
  private static final long TRIPS_PER_POLL = 1 << 16;

  /** Ends a copy. Its message describes the barrier. */
  private static final class Barrier extends RuntimeException {
    Barrier(String description) {
      super(description, null, false, false);
    }
  }

  /** How many trips the copy's loops may make before they poll. */
  public long budget;

  /** Receives the load of each written cell, which fetches its line ahead of the write-back. */
  public long prefetched;

  public final Attempt attempt;

  final Transaction transaction;
  private final WriteSet redo;
  private final CellLog reads;

  /**
   * @param reads the log of an algorithm that validates by value and buffers all writes; null if
   *     the algorithm must see each access
   */
  BlockBuffer(Transaction transaction, @Nullable CellLog reads) {
    this.transaction = transaction;
    this.attempt = transaction.attempt;
    // Logs without room send every access to the general path.
    this.redo = reads != null ? transaction.redo : new WriteSet(0);
    this.reads = reads != null ? reads : new CellLog(0);
  }

  void begin() {
    budget = TRIPS_PER_POLL;
  }

  /** Ends the copy at a {@code Tx} that is not the block's own. */
  @SuppressWarnings("ReferenceEquality") // A Tx is told by identity.
  public void requireTx(@Nullable Tx tx) {
    if (tx != attempt) {
      throw new IllegalStateException();
    }
  }

  /** Zero unless the block may have written the word of this cell. */
  public long filterOf(ArrayData data, long offset) {
    return redo.filterOf(data, offset);
  }

  /** Negative if {@link #logRead} may be called. */
  public int readsOverCapacity() {
    return Integer.compareUnsigned(reads.size, reads.capacity());
  }

  /** Logs the read of an aligned cell that the block has not written. */
  public void logRead(ArrayData data, int type, long offset, long bits) {
    reads.put(data, type, offset, bits);
  }

  /** Negative if {@link #logWrite} may be called. */
  public int writesOverCapacity() {
    return Integer.compareUnsigned(redo.size, redo.capacity());
  }

  /**
   * Logs the write of an aligned cell, with no search for an earlier write of it. The general path
   * searches, so a block that writes one cell again and again does not make the log grow.
   */
  public void logWrite(ArrayData data, int op, long offset, long operand) {
    redo.addToFilter(data, offset);
    redo.put(data, op, offset, operand);
  }

  /** Reads any cell, at an offset that has been checked. */
  public long read(ArrayData data, int type, long offset) {
    prepare(data);
    int width = Op.width(type);
    return transaction.read(data, offset, width, BlockCells.load(data, offset, width));
  }

  /** Writes any cell, at an offset that has been checked. */
  public void write(ArrayData data, int op, long offset, long operand) {
    prepare(data);
    transaction.write(data, op, offset, operand);
  }

  /** An offset that comes from a mixed state could lead anywhere in a segment without bounds. */
  private void prepare(ArrayData data) {
    if (data.fastReads == 0) {
      transaction.check();
      data.allowFastPaths();
    }
  }

  /** Abandons the attempt unless all that it has read so far is consistent. */
  public void validate() {
    if (reads.size != reads.consistent) {
      transaction.check();
    }
  }

  public void poll() {
    budget = TRIPS_PER_POLL;
    attempt.poll();
  }

  /** What the copy must throw at a barrier. */
  public static RuntimeException barrier(String description) {
    return new Barrier(description);
  }

  /** The description of the barrier that an exception stands for, or null. */
  static @Nullable String barrierOf(Throwable thrown) {
    return thrown instanceof Barrier ? thrown.getMessage() : null;
  }
}

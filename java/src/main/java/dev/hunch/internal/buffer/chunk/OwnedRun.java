package dev.hunch.internal.buffer.chunk;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the copies that write {@link OwnedRange}s in place. The log is kept across strips, from the
 * partition's first iteration to its last. It belongs to the thread that holds its partition.
 */
public final class OwnedRun {
  private final ChunkRun run;
  private final ChunkBuffer buffer;

  private boolean lacksRoom;

  public OwnedRun(ChunkRun run) {
    this.run = run;
    this.buffer = run.buffer;
  }

  /** As {@link ChunkRun#begin}, for strips of at most {@code strip} iterations. */
  public void begin(Copy copy, @Nullable Object[] fixed, int strip, ChunkRun.Monitor monitor) {
    run.beginKeepingRanges(copy, fixed, strip, monitor);
    if (buffer.owned.length != fixed.length) {
      buffer.owned = new OwnedRange[fixed.length];
    }
  }

  /** Saves a range, and returns whether there was room. */
  public boolean own(Ownable what, long from, long to) {
    OwnedRange range = buffer.owned[what.fixed()];
    if (range == null) {
      range = new OwnedRange();
      buffer.owned[what.fixed()] = range;
    }
    Object memory = Objects.requireNonNull(buffer.fixed[what.fixed()]);
    lacksRoom |= !range.save(what, memory, from, to, run.spareBytes() + range.heldBytes());
    return !lacksRoom;
  }

  /**
   * Sets the range that the previous partition owns in the same memory. Writes to that range are
   * spilled.
   */
  public void follow(Ownable what, long from, long to) {
    Objects.requireNonNull(buffer.owned[what.fixed()]).follow(from, to);
  }

  public Spills spills() {
    return new Spills(buffer.spills.entries, buffer.spills.end);
  }

  /** Stores the writes that the next partition has spilled, from index {@code start} on. */
  public void replay(Copy copy, Spills spills, int start) {
    copy.code().replay(spills.entries(), start, spills.end(), buffer);
  }

  /** Marks the cells that the next partition's spilled writes go to. */
  public void mark(Copy copy, Spills spills) {
    long[] log = spills.entries();
    for (int at = 0; at < spills.end(); at += copy.format().lengthAt(log, at)) {
      AccessSite site = copy.sites()[LogFormat.siteAt(log, at)];
      Objects.requireNonNull(buffer.owned[site.fixed()])
          .mark(copy.format().whereAt(log, at), site.field());
    }
  }

  /**
   * Grows the logs before a strip. A strip that overflows cannot be run again, since it has written
   * in place.
   */
  public void reserve(long words, long spilledWords, long references) {
    buffer.spills.ensure(spilledWords, run.spareBytes());
    buffer.writes.ensure(words, run.spareBytes());
    buffer.references.ensure(references, run.spareBytes());
    var _ = run.makeRoom();
  }

  /**
   * Runs a strip, until its end or an iteration that ends the loop. It never throws.
   *
   * @param copy must have the same sites as the copy given to {@link #begin}
   * @return how many iterations have finished
   */
  public int run(Copy copy, Object body, @Nullable Object @Nullable [] items, long from, long to) {
    buffer.copy = copy;
    buffer.iterations = 0;
    var _ = run.runWithRoom(body, items, from, to);
    return buffer.iterations;
  }

  /** Whether an iteration of the last strip began and did not finish. */
  public boolean hasFailed() {
    return run.hasFailed();
  }

  /** Whether the failure was a lack of stack or heap, which a second run might not repeat. */
  public boolean ranOutOfResources() {
    return run.failure instanceof VirtualMachineError;
  }

  /**
   * Whether the partition has read a cell that it neither owns nor has written. Partitions are not
   * validated, so it must then fail.
   */
  public boolean hasReadUnowned() {
    return buffer.reads.end > 0;
  }

  public boolean isStopped() {
    return buffer.stopped;
  }

  public long inOrderCalls() {
    return Objects.requireNonNull(buffer.tx.attempt.copy).inOrders;
  }

  /** The first unit of a range that was written, and one past the last; equal if none was. */
  public long[] writtenOf(Ownable what) {
    return Objects.requireNonNull(buffer.owned[what.fixed()]).written();
  }

  public boolean lacksRoom() {
    return lacksRoom || run.hasOverflowed();
  }

  public long[] log() {
    return buffer.writes.entries;
  }

  public int logEnd() {
    return buffer.writes.end;
  }

  /**
   * Stores the writes of a part of the log. Several threads may do so at once for the memory that
   * they own.
   */
  public void replay(Copy copy, int start, int end) {
    copy.code().replay(buffer.writes.entries, start, end, buffer);
  }

  /** Stores the last values of the work arrays, and applies the partial results. */
  public void writeBack() {
    run.writeBack();
  }

  /** Sets or clears every mark. Nothing else clears them. */
  public void markAll(boolean written) {
    for (OwnedRange range : buffer.owned) {
      if (range != null) {
        range.markAll(written);
      }
    }
  }

  /** Empties the read and write logs. */
  public void dropLog() {
    buffer.writes.clear();
    buffer.reads.clear();
  }

  /** Restores the old values of the marked cells. */
  public void restore() {
    for (OwnedRange range : buffer.owned) {
      if (range != null) {
        range.restore();
      }
    }
  }

  /** Drops the references to the user's objects. After this, {@link #restore} does nothing. */
  public void release() {
    for (OwnedRange range : buffer.owned) {
      if (range != null) {
        range.release();
      }
    }
  }
}

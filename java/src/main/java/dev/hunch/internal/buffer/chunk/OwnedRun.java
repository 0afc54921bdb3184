package dev.hunch.internal.buffer.chunk;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs the copies that write {@link OwnedRange}s in place. All that they log stays in one log, from
 * the first iteration to the last. It belongs to the thread that holds its partition.
 */
public final class OwnedRun {
  private final ChunkRun run;
  private final ChunkBuffer buffer;

  private boolean lacksRoom;

  public OwnedRun(ChunkRun run) {
    this.run = run;
    this.buffer = run.buffer;
  }

  /** As {@link ChunkRun#begin}, for strips of at most so many iterations. */
  public void begin(Copy copy, @Nullable Object[] fixed, int strip, ChunkRun.Monitor monitor) {
    run.begin(copy, fixed, strip, monitor);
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

  /** A strip cannot be run again with more room, since it has written in place. */
  public void reserve(long words, long references) {
    buffer.writes.ensure(words, run.spareBytes());
    buffer.references.ensure(references, run.spareBytes());
    var _ = run.makeRoom();
  }

  /**
   * Runs a strip, until its end or an iteration that ends the loop. It never throws.
   *
   * @param copy has the sites of the one that began
   * @return how many iterations have run; negative if the partition cannot be kept
   */
  public int run(Copy copy, Object body, @Nullable Object @Nullable [] items, long from, long to) {
    buffer.copy = copy;
    buffer.iterations = 0;
    var _ = run.runWithRoom(body, items, from, to);
    // No one validates a partition, so it may read only what it owns or has written.
    return run.hasFailed() || buffer.reads.end > 0 ? -1 : buffer.iterations;
  }

  public boolean isStopped() {
    return buffer.stopped;
  }

  public long inOrderCalls() {
    return buffer.tx.attempt.copiedInOrders;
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

  /** Makes the writes of a part of its log. Several threads may do so for owned memory. */
  public void replay(Copy copy, int start, int end) {
    copy.code().replay(buffer.writes.entries, start, end, buffer);
  }

  /** Stores the last values of the work arrays, and applies the partial results. */
  public void writeBack() {
    run.writeBack();
  }

  public void restore() {
    for (OwnedRange range : buffer.owned) {
      if (range != null) {
        range.restore();
      }
    }
  }

  /** Lets go of the user's objects, after which nothing is restored. */
  public void release() {
    for (OwnedRange range : buffer.owned) {
      if (range != null) {
        range.release();
      }
    }
  }
}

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

  /** For a memory that it owns a range of: writes in this other range are spilled. */
  public void follow(Ownable what, long from, long to) {
    Objects.requireNonNull(buffer.owned[what.fixed()]).follow(from, to);
  }

  public Spills spills() {
    return new Spills(buffer.spills.entries, buffer.spills.end);
  }

  /** Makes the writes that the next partition has spilled, from an entry on. */
  public void replay(Copy copy, Spills spills, int start) {
    copy.code().replay(spills.entries(), start, spills.end(), buffer);
  }

  /** Marks the cells of those. */
  public void mark(Copy copy, Spills spills) {
    long[] log = spills.entries();
    for (int at = 0; at < spills.end(); at += copy.format().lengthAt(log, at)) {
      AccessSite site = copy.sites()[LogFormat.siteAt(log, at)];
      Objects.requireNonNull(buffer.owned[site.fixed()])
          .mark(copy.format().whereAt(log, at), site.field());
    }
  }

  /** A strip cannot be run again with more room, since it has written in place. */
  public void reserve(long words, long spilledWords, long references) {
    buffer.spills.ensure(spilledWords, run.spareBytes());
    buffer.writes.ensure(words, run.spareBytes());
    buffer.references.ensure(references, run.spareBytes());
    var _ = run.makeRoom();
  }

  /**
   * Runs a strip, until its end or an iteration that ends the loop. It never throws.
   *
   * @param copy has the sites of the one that began
   * @return how many iterations have finished
   */
  public int run(Copy copy, Object body, @Nullable Object @Nullable [] items, long from, long to) {
    buffer.copy = copy;
    buffer.iterations = 0;
    var _ = run.runWithRoom(body, items, from, to);
    return buffer.iterations;
  }

  /** Whether the iteration after those began, and did not finish. */
  public boolean hasFailed() {
    return run.hasFailed();
  }

  /** Whether it failed for want of stack or memory, and so might not do so again. */
  public boolean ranOutOfResources() {
    return run.failure instanceof VirtualMachineError;
  }

  /** Whether it has read what it neither owns nor has written. No one validates a partition. */
  public boolean hasGuessed() {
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

  /** Makes the writes of a part of its log. Several threads may do so for owned memory. */
  public void replay(Copy copy, int start, int end) {
    copy.code().replay(buffer.writes.entries, start, end, buffer);
  }

  /** Stores the last values of the work arrays, and applies the partial results. */
  public void writeBack() {
    run.writeBack();
  }

  /** Sets or clears every mark. They are not cleared otherwise. */
  public void markAll(boolean written) {
    for (OwnedRange range : buffer.owned) {
      if (range != null) {
        range.markAll(written);
      }
    }
  }

  /** Forgets what it has logged. */
  public void dropLog() {
    buffer.writes.clear();
    buffer.reads.clear();
  }

  /** Puts back the cells that are marked. */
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

package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.buffer.simd.Simd;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs iterations of a copy into a {@link ChunkBuffer}, and then validates and commits them. It
 * belongs to the thread that holds the chunk, and serves one chunk after another.
 */
public final class ChunkRun {
  /** A longer chunk takes several runs. */
  public static final int MAX_ITERATIONS = 1 << 16;

  // Where an iteration's reads take so few words of the log, those of so many are fetched at once.
  private static final int FEW_WORDS = 16;
  private static final int FETCHED_ITERATIONS = 32;

  /** Decides whether a copy that polls may go on. Called on the copy's own thread. */
  public interface Monitor {
    /**
     * Whether the chunk may still be kept.
     *
     * @param mustBeSure whether the chunk will not poll again for a long time
     */
    boolean isViable(boolean mustBeSure);

    /** Whether the chunk must stop, whatever it has read. It costs far less than a poll. */
    boolean isAbandoned();
  }

  public final ChunkBuffer buffer = new ChunkBuffer();
  private final long mostBytes;
  private final Simd simd;

  /** What ended the last iteration that was begun, if it did not finish. */
  @Nullable Throwable failure;

  private int staleSite;

  public ChunkRun(long mostBytes, Simd simd) {
    this.mostBytes = mostBytes;
    this.simd = simd;
  }

  /** Puts the next chunks under a protocol, until {@link #cancel}. */
  public void use(ProtocolChunk transaction) {
    buffer.transaction = transaction;
  }

  /** Starts up to {@code count} iterations, and forgets all before. It never throws. */
  public void begin(Copy copy, @Nullable Object[] fixed, int count, Monitor monitor) {
    // Saved ranges are worth keeping for the next round, unless they crowd out the logs.
    if (buffer.ownedBytes() > spareBytes()) {
      buffer.owned = new OwnedRange[0];
    }
    beginKeepingRanges(copy, fixed, count, monitor);
  }

  void beginKeepingRanges(Copy copy, @Nullable Object[] fixed, int count, Monitor monitor) {
    ChunkBuffer chunk = buffer;
    chunk.tx.begin();
    chunk.copy = copy;
    chunk.fixed = fixed;
    chunk.monitor = monitor;
    chunk.visible = 0;
    chunk.iterations = 0;
    chunk.stopped = false;
    chunk.barrier = ChunkBuffer.NO_BARRIER;
    chunk.refill();
    failure = null;
    try {
      var _ = makeRoom();
      chunk.pages.clear(spareBytes() / 2);
      chunk.filter.clear(chunk.writes.end, spareBytes() / 4 + chunk.filter.heldBytes());
      chunk.recent.clear(spareBytes() / 4);
      chunk.work.begin(copy.workArrays(), fixed, spareBytes());
      chunk.partials.begin(copy.partials(), chunk);
      chunk.pending = PendingRange.whole(chunk.pending, copy.pendingRanges());
      chunk.fields.clear(copy.cachedFields());
      chunk.references.begin();
      if (chunk.ends.length < count) {
        chunk.ends = new long[count];
      }
    } catch (OutOfMemoryError full) {
      failure = full;
    }
    chunk.reads.clear();
    chunk.writes.clear();
    chunk.spills.clear();
  }

  /** Until the next {@link #begin}, a read of a group outside these cells is not logged. */
  public void setPending(int group, long start, long end) {
    if (group < buffer.pending.length) {
      buffer.pending[group].set(start, end);
    }
  }

  /** Runs the next iterations, and returns whether more may follow. It never throws. */
  public boolean run(Object body, @Nullable Object @Nullable [] items, long from, long to) {
    try {
      buffer.writes.expect(to - from, buffer.iterations, spareBytes());
      buffer.reads.expect(to - from, buffer.iterations, spareBytes());
      makeRoom();
    } catch (OutOfMemoryError | StackOverflowError full) {
      failure = full;
    }
    return runWithRoom(body, items, from, to);
  }

  boolean runWithRoom(Object body, @Nullable Object @Nullable [] items, long from, long to) {
    if (failure != null) {
      return false;
    }
    CurrentAttempt running = hasTx() ? CurrentAttempt.ofThread() : null;
    // The caller runs a half of an inOrder from inside its region.
    Attempt outer = running != null ? running.switchTo(buffer.tx.attempt) : null;
    try {
      code().run(body, items, from, to, buffer);
    } catch (Throwable wrongGuessOrNot) {
      // Never rethrown: if the plain loop throws it too, the caller will meet it again.
      failure = wrongGuessOrNot;
    }
    if (running != null) {
      running.switchTo(outer);
    }
    return failure == null && !buffer.stopped;
  }

  /** Makes an iteration that frees what is not in use the one that failed. */
  private void checkFrees() {
    int valid = hasTx() ? buffer.tx.validPrefix(buffer.iterations) : buffer.iterations;
    if (valid < buffer.iterations) {
      buffer.iterations = valid;
      buffer.stopped = false;
      buffer.barrier = ChunkBuffer.NO_BARRIER;
      failure = Guards.failed("frees a block that is not in use");
    }
  }

  /** Gives back what the iterations that were not committed took from a {@code TxHeap}. */
  public void cancel() {
    buffer.tx.clear();
    buffer.transaction = ProtocolChunk.NONE;
  }

  private boolean hasTx() {
    return Objects.requireNonNull(buffer.copy).hasTx();
  }

  /** Grows the buffers that are nearly full, and says whether any did. */
  public boolean makeRoom() {
    long before = heldBytes();
    try {
      buffer.writes.makeRoom(spareBytes());
      buffer.reads.makeRoom(spareBytes());
      buffer.references.makeRoom(spareBytes());
    } catch (OutOfMemoryError full) {
      return false;
    }
    return heldBytes() > before;
  }

  /** How many iterations have finished. */
  public int finished() {
    return buffer.iterations;
  }

  /** As head: how many of them can be committed, if they are valid. */
  public int committable() {
    checkFrees();
    return hasFailed() && isIndivisible() ? 0 : finished();
  }

  /** Whether the last of them ends the loop. */
  public boolean isStopped() {
    return buffer.stopped;
  }

  public boolean hasFailed() {
    return failure != null;
  }

  /** Whether it failed for want of room. */
  public boolean hasOverflowed() {
    return failure != null && buffer.isFull();
  }

  /**
   * Whether it can be committed only as a whole: a page does not know which iteration wrote it, nor
   * does a work array or a partial result.
   */
  public boolean isIndivisible() {
    return !buffer.pages.isEmpty() || !buffer.work.isEmpty() || !buffer.partials.isEmpty();
  }

  /** For a run that has failed on data known to be right: what its iteration does, and where. */
  public String barrier() {
    if (buffer.barrier != ChunkBuffer.NO_BARRIER) {
      return Objects.requireNonNull(buffer.copy).barriers().get(buffer.barrier);
    }
    return failure instanceof Guards.Failure guard
        ? "an iteration " + guard.getMessage()
        : "an iteration meets " + Objects.requireNonNull(failure).getClass().getSimpleName();
  }

  /**
   * As head: whether the iteration that is running, or has failed, has read only right values. For
   * a stepwise copy, the ones before it must have been committed.
   */
  public boolean isValid() {
    int first = isStepwise() ? readsBefore(buffer.iterations) : 0;
    return firstStale(first, buffer.reads.end) == buffer.reads.end
        && !hasStalePage()
        && buffer.transaction.isValid();
  }

  /** As {@link Copy#isStepwise}. */
  public boolean isStepwise() {
    return Objects.requireNonNull(buffer.copy).isStepwise();
  }

  /**
   * As head: commits iterations for as long as they have read what they would have in order.
   *
   * @param first zero, unless the copy is stepwise
   * @return the first that it has not committed
   */
  public int commitValid(int first, int end) {
    if (isStepwise() && buffer.reads.end > 0) {
      return commitStepwise(first, end);
    }
    int valid = validPrefix(end);
    commit(first, valid);
    return valid;
  }

  private int commitStepwise(int first, int end) {
    VarHandle.releaseFence();
    RewrittenBody code = code();
    long[] reads = buffer.reads.entries;
    long[] writes = buffer.writes.entries;
    int read = readsBefore(first);
    int replayed = writesBefore(first);
    int logged = replayed;
    int fetched = read;
    for (int iteration = first; iteration < end; iteration++) {
      long ends = buffer.ends[iteration];
      int readsEnd = (int) (ends >>> Integer.SIZE);
      if (readsEnd > read) {
        if (readsEnd > fetched && readsEnd - read < FEW_WORDS) {
          // Tested one by one, the cells would miss the cache one by one.
          fetched = readsBefore(Math.min(end, iteration + FETCHED_ITERATIONS));
          var _ = code.firstStale(reads, read, fetched, buffer);
        }
        code.replay(writes, replayed, logged, buffer);
        replayed = logged;
        read = code.firstStale(reads, read, readsEnd, buffer);
        if (read < readsEnd) {
          staleSite = AccessLog.siteOf(reads[read]);
          return iteration;
        }
      }
      logged = (int) ends;
    }
    code.replay(writes, replayed, logged, buffer);
    return end;
  }

  private int validPrefix(int end) {
    int stale = firstStale(0, readsBefore(end));
    if ((isIndivisible() && (staleSite != AccessSite.NONE || hasStalePage()))
        || !buffer.transaction.isValid()) {
      return 0;
    }
    int valid = end;
    while (readsBefore(valid) > stale) {
      valid--;
    }
    return valid;
  }

  private int readsBefore(int iteration) {
    return iteration == 0 ? 0 : (int) (buffer.ends[iteration - 1] >>> Integer.SIZE);
  }

  private int writesBefore(int iteration) {
    return iteration == 0 ? 0 : (int) buffer.ends[iteration - 1];
  }

  private int firstStale(int start, int end) {
    long[] reads = buffer.reads.entries;
    int stale = start == end ? end : code().firstStale(reads, start, end, buffer);
    staleSite = stale < end ? AccessLog.siteOf(reads[stale]) : AccessSite.NONE;
    return stale;
  }

  private boolean hasStalePage() {
    staleSite = buffer.pages.firstStale(simd);
    return staleSite != AccessSite.NONE;
  }

  /** The variable and place of the read that was last found wrong; null if that is not known. */
  public @Nullable String conflict() {
    return staleSite == AccessSite.NONE ? null : buffer.site(staleSite).description();
  }

  /**
   * As head: makes the writes of some iterations. Those of pages, work arrays and partial results
   * are all made at once.
   */
  public void commit(int first, int end) {
    if (first < end) {
      buffer.tx.isScratchClean = end == buffer.iterations && failure == null;
      if (buffer.transaction.beginCommit(end)) {
        try {
          writeBack(first, end);
        } finally {
          buffer.transaction.endCommit();
        }
      }
    }
  }

  /** The stores of a commit. Any thread may make them, unless the run {@link #hasEffects}. */
  public void writeBack(int first, int end) {
    // Another chunk may see a new object as soon as it is stored, and must then see its fields.
    VarHandle.releaseFence();
    buffer.pages.writeBack(simd);
    writeBack();
    if (hasEffects()) {
      buffer.tx.commit(end, this::replay);
    } else {
      replay(first, end);
    }
  }

  /** Whether its commit runs actions, or changes a {@code TxHeap}. */
  public boolean hasEffects() {
    return !buffer.tx.isEmpty();
  }

  void writeBack() {
    buffer.work.writeBack(buffer.fixed);
    buffer.partials.commit(code(), buffer);
  }

  private void replay(int first, int end) {
    code().replay(buffer.writes.entries, writesBefore(first), writesBefore(end), buffer);
  }

  /** Shows its pages, and about the first {@code mostWords} of each log. */
  public void visit(int mostWords, AccessVisitor visitor) {
    buffer.visit(buffer.reads, mostWords, visitor, false);
    buffer.visit(buffer.writes, mostWords, visitor, true);
    buffer.pages.visit(visitor);
  }

  /** How many objects its logs refer to. */
  public int references() {
    return buffer.references.count();
  }

  /** Lets go of the user's objects and classes. */
  public void release() {
    buffer.tx.dropScratch();
    buffer.references.clear();
    buffer.pages.clear(0);
    buffer.fixed = new Object[0];
    buffer.copy = null;
    buffer.monitor = null;
    failure = null;
  }

  private RewrittenBody code() {
    return Objects.requireNonNull(buffer.copy).code();
  }

  public long usedBytes() {
    return (long) (buffer.reads.end + buffer.writes.end) * Long.BYTES + buffer.pages.usedBytes();
  }

  public long heldBytes() {
    return buffer.heldBytes();
  }

  long spareBytes() {
    return Math.max(0, mostBytes - heldBytes());
  }
}

package dev.hunch.internal.buffer.chunk;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.buffer.simd.Simd;
import java.lang.invoke.VarHandle;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs iterations of a copy into a {@link ChunkBuffer}, and then validates and commits them. It
 * belongs to the thread that holds the chunk, and serves one chunk after another.
 */
public final class ChunkRun {
  /** A longer chunk takes several runs. */
  public static final int MAX_ITERATIONS = 1 << 16;

  // If an iteration's reads take fewer than FEW_WORDS of the log, a stepwise commit prefetches the
  // cells of FETCHED_ITERATIONS iterations at once.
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

    /** Whether the chunk must stop, whatever it has read. Far cheaper than {@link #isViable}. */
    boolean isAbandoned();
  }

  public final ChunkBuffer buffer = new ChunkBuffer();
  private final long mostBytes;
  private final Simd simd;

  /** The exception that ended the last iteration, or null if that iteration finished. */
  @Nullable Throwable failure;

  private int staleSite;

  public ChunkRun(long mostBytes, Simd simd) {
    this.mostBytes = mostBytes;
    this.simd = simd;
  }

  /** Puts the next chunks under a protocol, until {@link #cancel}. */
  public void use(ProtocolChunk protocolChunk) {
    buffer.protocolChunk = protocolChunk;
  }

  /** Empties the buffers for a run of up to {@code count} iterations. It never throws. */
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
    CurrentAttempt current = hasTx() ? CurrentAttempt.ofThread() : null;
    // There may be an outer attempt: the caller runs one block of an inOrder inside its region.
    Attempt outer = current != null ? current.switchTo(buffer.tx.attempt) : null;
    try {
      code().run(body, items, from, to, buffer);
    } catch (Throwable thrown) {
      // Never rethrown. If the plain loop throws here too, the caller will when it runs this
      // iteration.
      failure = thrown;
    }
    if (current != null) {
      current.switchTo(outer);
    }
    return failure == null && !buffer.stopped;
  }

  /** Cuts the run short at the first iteration that frees an allocation which is not live. */
  private void checkFrees() {
    int valid = hasTx() ? buffer.tx.validPrefix(buffer.iterations) : buffer.iterations;
    if (valid < buffer.iterations) {
      buffer.iterations = valid;
      buffer.stopped = false;
      buffer.barrier = ChunkBuffer.NO_BARRIER;
      failure = Guards.failed("frees an allocation that is not in use");
    }
  }

  /**
   * Releases what uncommitted iterations allocated from a {@code TxHeap}, and detaches the
   * protocol.
   */
  public void cancel() {
    buffer.tx.clear();
    buffer.protocolChunk = ProtocolChunk.NONE;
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

  /** Head only. How many of the finished iterations can be committed, if they are valid. */
  public int committable() {
    checkFrees();
    return hasFailed() && isIndivisible() ? 0 : finished();
  }

  /** Whether the last finished iteration ends the loop. */
  public boolean isStopped() {
    return buffer.stopped;
  }

  public boolean hasFailed() {
    return failure != null;
  }

  /** Whether the run failed because a buffer was full. */
  public boolean hasOverflowed() {
    return failure != null && buffer.isFull();
  }

  /**
   * Whether the run can be committed only as a whole. Pages, work arrays and partial results do not
   * record which iteration wrote them.
   */
  public boolean isIndivisible() {
    return !buffer.pages.isEmpty() || !buffer.work.isEmpty() || !buffer.partials.isEmpty();
  }

  /**
   * Describes the barrier or exception that ended the run. Meaningful only if its reads were valid.
   */
  public String barrier() {
    if (buffer.barrier != ChunkBuffer.NO_BARRIER) {
      return Objects.requireNonNull(buffer.copy).barriers().get(buffer.barrier);
    }
    if (failure instanceof AbortSignal) {
      return "an iteration was stopped, as it could not be shown to be right";
    }
    return failure instanceof Guards.Failure guard
        ? "an iteration " + guard.getMessage()
        : "an iteration throws " + Objects.requireNonNull(failure).getClass().getSimpleName();
  }

  /**
   * Head only. Whether the iteration that is running, or has failed, has read only current values.
   * For a stepwise copy, the earlier iterations must have been committed.
   */
  public boolean isValid() {
    int first = isStepwise() ? readsBefore(buffer.iterations) : 0;
    return firstStale(first, buffer.reads.end) == buffer.reads.end
        && !hasStalePage()
        && buffer.protocolChunk.isValid();
  }

  /** As {@link Copy#isStepwise}. */
  public boolean isStepwise() {
    return Objects.requireNonNull(buffer.copy).isStepwise();
  }

  /**
   * Head only. Commits iterations up to the first that has read a stale value.
   *
   * @param first zero, unless the copy is stepwise
   * @return the first iteration that was not committed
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
          // Prefetch the cells. If each iteration's were loaded in turn, their cache misses would
          // not overlap.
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
        || !buffer.protocolChunk.isValid()) {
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

  /** The variable and source line of the last read that was found stale; null if unknown. */
  public @Nullable String conflict() {
    return staleSite == AccessSite.NONE ? null : buffer.site(staleSite).description();
  }

  /**
   * Head only. Stores the writes of a range of iterations in memory. Pages, work arrays and partial
   * results are always stored whole.
   */
  public void commit(int first, int end) {
    if (first < end) {
      buffer.tx.isScratchClean = end == buffer.iterations && failure == null;
      if (buffer.protocolChunk.beginCommit(end)) {
        try {
          writeBack(first, end);
        } finally {
          buffer.protocolChunk.endCommit();
        }
      }
    }
  }

  /** Makes the stores of a commit. Any thread may call it, unless the run {@link #hasEffects}. */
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

  /** Visits the pages, and about the first {@code mostWords} words of each log. */
  public void visit(int mostWords, AccessVisitor visitor) {
    buffer.visit(buffer.reads, mostWords, visitor, false);
    buffer.visit(buffer.writes, mostWords, visitor, true);
    buffer.pages.visit(visitor);
  }

  /** Adds the groups of the work arrays that it has written, which no log shows. */
  public void addWrittenWorkArrays(BitSet groups) {
    for (AccessSite site : Objects.requireNonNull(buffer.copy).sites()) {
      if (site.storage() == Storage.PRIVATE
          && !groups.get(site.group())
          && buffer.work.isWritten(site.fixed())) {
        groups.set(site.group());
      }
    }
  }

  /** How many objects its logs refer to. */
  public int references() {
    return buffer.references.count();
  }

  /** Drops the references to the user's objects and classes. */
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

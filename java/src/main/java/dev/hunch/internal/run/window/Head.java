package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.engine.CopyProfile;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.tuning.ChunkCounts;
import dev.hunch.internal.tuning.GapSizer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The caller's part of a round. It goes through the iterations in order, and alone commits them. It
 * runs the gaps, commits the valid prefix of each chunk, and runs the rest of that chunk itself.
 */
final class Head {
  /** The caller publishes its position this many times in a chunk's length. */
  private static final int STRIPS = 4;

  /** The rest of a chunk is given up once its wrong iterations outnumber the right by this. */
  private static final int SPARE_RETRIES = 4;

  private final Round round;
  private final CopyJob job;
  private final ChunkQueue queue;
  private final RunStats stats;
  private final Progress progress;
  private final GapSizer gapSizer;

  /** The chunk in which the caller runs the copy; null if it runs the unchanged body. */
  private final @Nullable Chunk ownChunk;

  private int next;
  private int retired;

  /** The last barrier that a copy met. */
  @Nullable String barrier;

  /**
   * Whether that barrier is in iteration {@link #next}, which must run with no worker in the body.
   */
  boolean isAtBarrier;

  private long ownNanos;
  private long ownIterations;
  private long kept;
  private long lost;
  private long overflows;
  private long committedBytes;

  Head(Round round, CopyJob job, RunStats stats, Progress progress) {
    this.round = round;
    this.job = job;
    this.queue = job.queue;
    this.stats = stats;
    this.progress = progress;
    this.gapSizer = job.plan.gapSizer();
    this.ownChunk = job.plan.headCopies() ? job.chunk(CopyJob.HEAD_SLOT) : null;
  }

  /**
   * @param done how many iterations of the call came before the round
   */
  void run(long done) throws Exception {
    CopyJob.Plan plan = job.plan;
    int strip = Math.max(plan.shortestStrip(1), Math.ceilDiv(plan.chunkSize(), STRIPS));
    long began = System.nanoTime();
    for (int waited = 0; next < queue.end() && goesOn(); ) {
      int until = queue.reserve(retired, next, strip);
      Chunk chunk = until > next ? null : queue.take(retired);
      if (chunk != null) {
        while (next < chunk.start && goesOn()) {
          runUntil(Math.min(chunk.start, next + strip));
        }
        retire(chunk);
      } else if (until > next) {
        runUntil(until);
      }
      waited = chunk == null && until == next ? Backoff.pause(waited) : 0;
      progress.set(done + next);
      if (next > plan.chunkSize() && System.nanoTime() - began > plan.nanos()) {
        queue.cutShort();
      }
    }
    round.kept = next;
  }

  private boolean goesOn() {
    return !isAtBarrier && !stats.stoppedEarly;
  }

  /** Runs some of the iterations before {@code until}, and times them. */
  private void runUntil(int until) throws Exception {
    queue.reach(retired, until);
    int first = next;
    long began = System.nanoTime();
    run(until, ownChunk);
    ownNanos += System.nanoTime() - began;
    ownIterations += next - first;
    queue.committed = next;
  }

  private void run(int until, @Nullable Chunk into) throws Exception {
    if (into == null) {
      long ran = round.runInTurn(round.from + next, round.from + until);
      next += (int) Math.abs(ran);
      stats.stoppedEarly = ran < 0;
      return;
    }
    int first = next;
    into.runAsHead(first, until - first);
    ChunkRun run = into.run;
    if (run.isStepwise() && run.finished() > 1) {
      var _ = commitValid(into);
    } else {
      commit(run);
    }
    if (run.hasFailed()
        && into.equals(ownChunk)
        && job.plan.isHeadReadOnly()
        && !into.isOverdue()) {
      if (next == first + run.committable() && goesOn()) {
        runOne();
      }
      return;
    }
    // An iteration that fails after others may only have lacked room, or not have seen their
    // writes.
    if (next == first && run.hasFailed()) {
      isAtBarrier = true;
      if (!into.isOverdue()) {
        noteBarrier(run);
      }
    }
  }

  /** Runs the next iteration in a way that may write anything. */
  private void runOne() throws Exception {
    boolean isReadOnly = job.plan.isReadOnly();
    boolean copies = isReadOnly ? !job.plan.fit().allowsOriginal() : ownChunk != null;
    run(next + 1, copies ? job.chunk(CopyJob.RETRY_SLOT) : null);
    if (isReadOnly) {
      job.rareWrites.incrementAndGet();
    }
  }

  private void retire(Chunk chunk) throws Exception {
    if (!goesOn()) {
      return;
    }
    // The worker claims its next chunk as soon as it stops, and must then see this one as retired.
    queue.reach(++retired, next + chunk.size);
    if (!chunk.await(job.timeoutNanos())) {
      queue.gapRatio = gapSizer.recordDrop();
      return;
    }
    int finished = chunk.run.finished();
    if (finished > 0 && ownNanos > 0) {
      queue.gapRatio =
          gapSizer.recordChunk(chunk.nanos, (double) ownNanos * finished / ownIterations);
    }
    if (!job.protocol.equals(ChunkProtocol.NONE)) {
      CopyProfile copying = round.profile().copying;
      copying.writeOnlyChunks = chunk.protocolChunk.isWriteOnly() ? copying.writeOnlyChunks + 1 : 0;
    }
    stats.squashes += chunk.restarts;
    lost += chunk.repeated;
    long began = System.nanoTime();
    if (chunk.isOutdated()) {
      lost += finished;
      Events.squash(chunk.event, round.body(), round.from + next, round.from + next + finished);
      stats.squashes++;
    } else {
      validateAndCommit(chunk);
    }
    stats.serialNanos += System.nanoTime() - began;
    queue.committed = next;
    chunk.free();
  }

  private void validateAndCommit(Chunk chunk) throws Exception {
    ChunkRun run = chunk.run;
    boolean hasFailed = run.hasFailed() && !run.hasOverflowed() && !chunk.isCutShort;
    // The reads of a failed iteration are tested against the memory that it should have seen.
    boolean failedRightly = hasFailed && !run.isStepwise() && run.isValid();
    int finished = run.committable();
    int valid = commitValid(chunk);
    if (valid > 0 && !job.plan.isReadOnly() && job.protocol.logsReads()) {
      GroupUse.record(
          run,
          Objects.requireNonNull(job.plan.fit().variants()),
          round.profile().copying.rareWrites);
    }
    kept += valid;
    committedBytes += valid == 0 ? 0 : run.usedBytes() * valid / finished;
    lost += run.finished() - valid;
    if (run.hasOverflowed()) {
      stats.squashes++;
      overflows++;
    } else if (hasFailed && job.plan.isWriteOnly()) {
      // The chunk has met a tracked read, most likely, and the next round needs the protocol again.
      round.profile().copying.writeOnlyChunks = 0;
      stats.squashes++;
      queue.cutShort();
    } else if (hasFailed && goesOn() && next == chunk.start + finished) {
      if (!failedRightly && !(run.isStepwise() && run.isValid())) {
        stats.squashes++;
        Events.squash(chunk.event, round.body(), round.from + next, round.from + next + 1);
      } else if (ownChunk == null) {
        noteBarrier(run);
      }
    }
  }

  /** Commits the valid iterations of a chunk, and returns how many there are. */
  private int commitValid(Chunk chunk) throws Exception {
    ChunkRun run = chunk.run;
    int finished = run.committable();
    int valid = 0;
    for (int first = 0, wrong = 0; first < finished && goesOn() && !chunk.isOutdated(); ) {
      int stale = run.commitValid(first, finished);
      valid += stale - first;
      next += stale - first;
      if (stale == finished) {
        stats.stoppedEarly = run.isStopped();
        break;
      }
      boolean retries = run.isStepwise() && ++wrong <= SPARE_RETRIES + valid;
      stats.squashes++;
      String conflict = run.conflict();
      if (conflict != null) {
        stats.details().addConflict(conflict);
      }
      Events.squash(
          chunk.event,
          round.body(),
          round.from + next,
          round.from + next + (retries ? 1 : finished - stale));
      if (!retries) {
        break;
      }
      runOne();
      first = stale + 1;
    }
    return valid;
  }

  private void commit(ChunkRun run) {
    int finished = run.committable();
    run.commit(0, finished);
    next += finished;
    stats.stoppedEarly = finished > 0 && run.isStopped();
  }

  private void noteBarrier(ChunkRun run) {
    barrier = run.hasOverflowed() ? Limits.BUFFERS : run.barrier();
    stats.details().addBarrier(barrier);
  }

  int retired() {
    return retired;
  }

  /** Once the workers have left. */
  ChunkCounts counts() {
    // A squash of a chunk loses about half of it.
    long squashes = Math.ceilDiv(2 * lost, job.plan.chunkSize()) + overflows;
    return new ChunkCounts(kept, squashes, overflows, job.warmth(), committedBytes);
  }
}

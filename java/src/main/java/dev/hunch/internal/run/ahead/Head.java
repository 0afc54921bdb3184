package dev.hunch.internal.run.ahead;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.engine.Progress;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.Tally;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Idle;
import dev.hunch.internal.tuning.ChunkCounts;
import dev.hunch.internal.tuning.Lead;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The caller's part of a round. It goes through the iterations in order, and alone writes memory.
 * It runs the gaps, commits the valid prefix of each chunk, and runs the rest of that itself.
 */
final class Head {
  /** It tells the workers this often in a chunk's length how far it is. */
  private static final int STRIPS = 4;

  private final Round round;
  private final CopyJob job;
  private final Claims claims;
  private final Tally tally;
  private final Progress progress;
  private final Lead lead;

  /** Where it runs the copy; null if it may run the unchanged body. */
  private final @Nullable Chunk own;

  private int next;
  private int retired;

  /** The last barrier that a copy met. */
  @Nullable String barrier;

  /** Whether that is in iteration {@link #next}, which must run with no worker in the body. */
  boolean isBlocked;

  private long kept;
  private long squashes;
  private long overflows;
  private long committedBytes;

  Head(Round round, CopyJob job, Tally tally, Progress progress) {
    this.round = round;
    this.job = job;
    this.claims = job.claims;
    this.tally = tally;
    this.progress = progress;
    this.lead = round.profile().copying.lead;
    this.own = job.plan.fit().allowsOriginal() ? null : job.chunk(0);
  }

  /**
   * @param done how many iterations of the call came before the round
   */
  void run(long done) throws Exception {
    CopyJob.Plan plan = job.plan;
    int strip = Math.ceilDiv(plan.chunkSize(), STRIPS);
    long began = System.nanoTime();
    for (int waited = 0; next < claims.end() && goesOn(); ) {
      int until = claims.reserve(retired, next, strip);
      Chunk chunk = until > next ? null : claims.take(retired);
      if (chunk != null) {
        while (next < chunk.start && goesOn()) {
          runUntil(Math.min(chunk.start, next + strip));
        }
        retire(chunk);
      } else if (until > next) {
        runUntil(until);
      }
      waited = chunk == null && until == next ? Idle.pause(waited) : 0;
      progress.set(done + next);
      if (next > plan.chunkSize() && System.nanoTime() - began > plan.nanos()) {
        claims.cutShort();
      }
    }
    round.kept = next;
  }

  private boolean goesOn() {
    return !isBlocked && !tally.stoppedEarly;
  }

  private void runUntil(int until) throws Exception {
    claims.reach(retired, until);
    if (own == null) {
      long ran = round.runPlainly(round.from + next, round.from + until);
      next += (int) Math.abs(ran);
      tally.stoppedEarly = ran < 0;
      return;
    }
    own.runAsHead(next, until - next);
    ChunkRun run = own.run;
    int finished = run.committable();
    commit(run, finished);
    if (run.hasFailed() && own.isOverdue()) {
      isBlocked = true;
    } else if (run.hasFailed() && !(run.hasOverflowed() && finished > 0)) {
      // After an overflow, the rest may fit. After anything else it cannot run here.
      noteBarrier(run);
      isBlocked = true;
    }
  }

  private void retire(Chunk chunk) {
    if (!goesOn()) {
      return;
    }
    // The worker claims its next chunk as soon as it stops, and must find this one behind us.
    claims.reach(++retired, next + chunk.size);
    claims.lead = lead.after(chunk.isDone());
    if (chunk.await(job.patience())) {
      settle(chunk.run);
      chunk.free();
    }
  }

  private void settle(ChunkRun run) {
    int finished = run.committable();
    int valid = finished == 0 ? 0 : run.validPrefix();
    if (valid < finished) {
      squashes++;
      tally.noteConflict(Objects.requireNonNull(run.conflict()));
      Events.squash(round.body(), round.from + next + valid, round.from + next + finished);
    } else if (run.hasOverflowed()) {
      squashes++;
      overflows++;
    } else if (own == null && run.hasFailed() && run.isValid()) {
      noteBarrier(run);
    }
    commit(run, valid);
    kept += valid;
    committedBytes += valid == 0 ? 0 : run.usedBytes() * valid / finished;
  }

  private void commit(ChunkRun run, int iterations) {
    if (iterations > 0) {
      run.commit(iterations);
      next += iterations;
      tally.stoppedEarly = iterations == run.finished() && run.isStopped();
    }
  }

  private void noteBarrier(ChunkRun run) {
    barrier = run.hasOverflowed() ? Limits.BUFFERS : run.barrier();
    tally.noteBarrier(barrier);
  }

  int retired() {
    return retired;
  }

  /** Once the workers have left. */
  ChunkCounts counts() {
    return new ChunkCounts(kept, squashes, overflows, job.warmth(), committedBytes);
  }
}

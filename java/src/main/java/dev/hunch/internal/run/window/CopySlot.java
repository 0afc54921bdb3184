package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.Rewrites;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Idle;
import dev.hunch.internal.tuning.WarmUp;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The slot of a plain body. A worker runs only the copy, even as the head, and so writes nothing
 * but whole iterations that are known to be right. The caller runs the unchanged body as the head,
 * if that has no barrier.
 */
final class CopySlot extends Slot implements ChunkRun.Monitor {
  /** A chunk looks this many times whether it should stop. */
  private static final int STRIPS = 8;

  private final CopyRounds rounds;
  private final Round round;
  private final ChunkRun run;

  private Window window;
  private long chunk;
  private long end;

  /** The first iteration that has not taken effect. */
  private long next;

  /** Whether {@link #run} holds iterations from there on. */
  private boolean isBuffered;

  /** Whether it began them as the head, so that it has read nothing stale. */
  private boolean beganAsHead;

  private boolean stopped;

  /** What keeps the copy from running iteration {@link #next}, if that is known. */
  private @Nullable String barrier;

  CopySlot(CopyRounds rounds, Window window, ChunkRun run) {
    this.rounds = rounds;
    this.round = rounds.round;
    this.window = window;
    this.run = run;
  }

  @Override
  void assign(Window newWindow, long newChunk, long start, long newEnd) {
    window = newWindow;
    chunk = newChunk;
    next = start;
    end = newEnd;
    stopped = false;
    barrier = null;
  }

  @Override
  void runAhead() {
    if (window.isWarm() || !mayRunOriginal()) {
      buffer();
    }
  }

  private boolean mayRunOriginal() {
    return rounds.fit().allowsOriginal() && rounds.caller.equals(Thread.currentThread());
  }

  private void buffer() {
    isBuffered = true;
    do {
      runStrips((int) Math.min(end - next, ChunkRun.MAX_ITERATIONS));
    } while (run.hasOverflowed() && !window.isClosed() && run.makeRoom());
    // A page cannot give up the part of an iteration that it holds.
    while (run.hasFailed() && run.isIndivisible() && run.finished() > 0 && !window.isClosed()) {
      runStrips(run.finished());
    }
  }

  private void runStrips(int count) {
    Rewrites.Fit fit = rounds.fit();
    beganAsHead = window.head() == chunk;
    run.begin(Objects.requireNonNull(fit.copy()), fit.fixed(), count, this);
    // Code that the JIT has yet to compile goes by short strips, or it would hold up the head.
    int strip = window.isWarm() ? Math.ceilDiv(count, STRIPS) : 1;
    boolean goesOn;
    do {
      long start = next + run.finished();
      warmth += WarmUp.weigh(strip);
      goesOn =
          run.run(
              round.body(), round.items, start, start + Math.min(strip, count - run.finished()));
    } while (goesOn && run.finished() < count && !window.isClosed() && !yieldsToOriginal());
  }

  /** Whether the chunk is now the head, and the caller is to run the rest of it unchanged. */
  private boolean yieldsToOriginal() {
    return window.head() == chunk && (mayRunOriginal() || !window.mayRunInPlace());
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    for (int waited = 0; mustBeSure && window.head() != chunk && !window.isClosed(); ) {
      waited = Idle.pause(waited);
    }
    return !window.isClosed() && (beganAsHead || window.head() != chunk || run.isValid());
  }

  @Override
  void settle() {
    if (!isBuffered) {
      return;
    }
    isBuffered = false;
    int finished = run.hasFailed() && run.isIndivisible() ? 0 : run.finished();
    int valid = beganAsHead || finished == 0 ? finished : run.validPrefix();
    if (valid < finished) {
      squashes++;
      rounds.tally.noteConflict(Objects.requireNonNull(run.conflict()));
      Events.squash(round.body(), next + valid, next + finished);
    } else if (run.hasOverflowed()) {
      squashes++;
      overflows++;
    }
    if (valid == finished && run.hasFailed() && (beganAsHead || run.isValid())) {
      barrier = run.hasOverflowed() ? Limits.BUFFERS : run.barrier();
    }
    if (valid > 0) {
      run.commit(valid);
      next += valid;
      stopped = valid == finished && run.isStopped();
      speculativeIterations += beganAsHead ? 0 : valid;
      committedBytes += beganAsHead ? 0 : run.usedBytes();
    }
  }

  @Override
  boolean hasRest() {
    return !stopped && next < end;
  }

  @Override
  long finish() throws Exception {
    if (hasRest() && mayRunOriginal()) {
      noteBarrier();
      long ran = round.runPlainly(next, end);
      next += Math.abs(ran);
      stopped = ran < 0;
    }
    while (hasRest() && !window.isClosed()) {
      // After an overflow, the rest may fit.
      if (barrier == null || (run.hasOverflowed() && run.finished() > 0)) {
        barrier = null;
        buffer();
        settle();
      } else {
        noteBarrier();
        rounds.endsEarly = true;
        window.close();
      }
    }
    if (stopped) {
      window.stop();
    }
    return next;
  }

  private void noteBarrier() {
    if (barrier != null) {
      rounds.barrier = barrier;
      rounds.tally.noteBarrier(barrier);
    }
  }

  @Override
  void cancel(boolean willRunAgain) {
    isBuffered = false;
  }
}

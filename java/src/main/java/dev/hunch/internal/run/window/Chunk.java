package dev.hunch.internal.run.window;

import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.SquashEvent;
import dev.hunch.internal.rewrite.plan.WriteFront;
import dev.hunch.internal.run.Round;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.tuning.Governor;
import dev.hunch.internal.tuning.WarmUp;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs a range of iterations in a copy, into buffers, and hands them to the caller. The object is
 * reused for one range after another.
 *
 * <pre>{@code
 *      claimed           the caller has reached it           the caller will wait no longer
 * FREE -------> AHEAD -----------------------------> AWAITED ------------------------------> DROPPED
 *  ^              | finished                            | ends its strip                        |
 *  |              v                                     |                                       |
 *  +----------- DONE <----------------------------------+                                       |
 *  | committed by the caller                                            noticed by the worker   |
 *  +--------------------------------------------------------------------------------------------+
 * }</pre>
 */
final class Chunk implements ChunkRun.Monitor {
  private static final int FREE = 0;
  private static final int AHEAD = 1;
  private static final int AWAITED = 2;
  private static final int DROPPED = 3;
  private static final int DONE = 4;

  /** A value of {@link #rareWrites} that the job's count never has, so the chunk is squashed. */
  private static final int ALWAYS_OUTDATED = -1;

  /**
   * The buffers. They belong to the caller while the state is DONE, and otherwise to the chunk's
   * own thread.
   */
  final ChunkRun run;

  // Counted from the start of the round. Written by its own thread before it puts the chunk in the
  // queue.
  int start;
  int size;

  // How long the worker took, and whether it gave up an iteration that may be right. These pass
  // between threads with the buffers, as do the next three fields.
  long nanos;
  boolean isCutShort;

  // How often a protocol squashed it, and how many iterations it then ran again.
  int restarts;
  long repeated;

  /** The event to commit if the chunk is squashed. */
  @Nullable SquashEvent event;

  // Written by its own thread; the caller reads them once that thread has left the job.
  long warmth;
  long workedNanos;

  /** {@link CopyJob#rareWrites} as the run began. It passes between threads with the buffers. */
  private int rareWrites;

  /** For the caller's own chunk: when it began, and how long it may take. */
  private long began;

  private double mostNanos = Double.POSITIVE_INFINITY;

  /** Changed by its own thread and by the caller, atomically, which hands over the buffers. */
  private final AtomicInteger state = new AtomicInteger(FREE);

  private final CopyJob job;
  private final Round round;
  private final Copy copy;
  final ProtocolChunk protocolChunk;

  Chunk(CopyJob job, Round round, Copy copy, ChunkRun run, ProtocolChunk protocolChunk) {
    this.protocolChunk = protocolChunk;
    run.use(protocolChunk);
    this.job = job;
    this.round = round;
    this.copy = copy;
    this.run = run;
  }

  boolean isFree() {
    return state.get() == FREE;
  }

  boolean isDone() {
    return state.get() == DONE;
  }

  /** Worker only. */
  void claim(int first, int iterations) {
    start = first;
    size = iterations;
    state.set(AHEAD);
  }

  /** Worker only. After each strip of iterations it checks whether it should stop. */
  void runAhead(int strip) {
    long before = System.nanoTime();
    restarts = 0;
    repeated = 0;
    try {
      event = Events.chunkBegins();
      buffer(strip);
      run.buffer.pages.summarise();
      protocolChunk.end();
    } catch (OutOfMemoryError outsideTheBody) {
      // The caller may be waiting for the chunk, so it must still be handed over.
      rareWrites = ALWAYS_OUTDATED;
    }
    nanos = System.nanoTime() - before;
    workedNanos += nanos;
    if (!state.compareAndSet(AHEAD, DONE) && !state.compareAndSet(AWAITED, DONE)) {
      state.set(FREE);
    }
  }

  /**
   * Runs the caller's own chunk, which stays FREE. Its first iteration cannot read a stale value.
   */
  void runAsHead(int first, int iterations) {
    start = first;
    size = iterations;
    mostNanos = (double) Governor.MOST_LAG * iterations * job.plan.costToBeat();
    began = Double.isFinite(mostNanos) ? System.nanoTime() : 0;
    buffer(iterations);
  }

  /** Whether the caller's own chunk is so slow that the unchanged body must take over. */
  boolean isOverdue() {
    return Double.isFinite(mostNanos) && System.nanoTime() - began > mostNanos;
  }

  private void buffer(int strip) {
    do {
      runStrips(size, strip);
    } while (isOutdated()
        ? shouldRestart()
        : run.hasOverflowed() && !isAbandoned() && run.makeRoom());
    // A page cannot drop the writes of the failed iteration, so the chunk runs again without that
    // iteration.
    while (run.hasFailed() && run.isIndivisible() && run.finished() > 0 && !isAbandoned()) {
      runStrips(run.finished(), strip);
    }
  }

  private boolean shouldRestart() {
    boolean isWanted = isWanted();
    if (isWanted && protocolChunk.isDoomed()) {
      restarts++;
      repeated += run.finished();
    }
    return isWanted;
  }

  private void runStrips(int count, int strip) {
    protocolChunk.begin(run, start, /* isHead= */ isFree());
    rareWrites = job.rareWrites.get();
    run.begin(copy, job.plan.fit().fixed(), count, this);
    isCutShort = false;
    long first = round.from + start;
    boolean goesOn;
    do {
      job.protocol.writeBack();
      int done = run.finished();
      warmth += WarmUp.weigh(strip);
      List<WriteFront> fronts = job.plan.fit().fronts();
      for (int i = 0; i < fronts.size(); i++) {
        fronts
            .get(i)
            .setPendingIn(
                run, round.from + job.queue.committed, first + Math.min(done + strip, count));
      }
      goesOn =
          run.run(round.body(), round.items, first + done, first + Math.min(done + strip, count));
    } while (goesOn && run.finished() < count && isWanted() && !isOutdated());
  }

  private boolean isWanted() {
    return state.get() <= AHEAD && !job.isClosed();
  }

  /** Whether a protocol has squashed it, or what it took to be read-only may have changed. */
  boolean isOutdated() {
    return rareWrites != job.rareWrites.get() || protocolChunk.isDoomed();
  }

  @Override
  public boolean isAbandoned() {
    return state.get() == DROPPED || job.isClosed() || isOutdated() || isOverdue();
  }

  @Override
  public boolean isViable(boolean mustBeSure) {
    for (int waited = 0; mustBeSure && state.get() == AHEAD && !isAbandoned(); ) {
      waited = Backoff.pause(waited);
    }
    if (state.get() != AHEAD && run.isStepwise() && run.finished() > 0) {
      // Whether this iteration is right cannot be told before those are committed.
      isCutShort = true;
      return false;
    }
    // Memory does not change while the caller waits. Whether the caller still waits is checked
    // last.
    return (state.get() != AWAITED || run.isValid()) && !isAbandoned();
  }

  /**
   * Caller only, once all earlier iterations are in memory: asks the worker to stop.
   *
   * @return false if the worker did not stop in time; the chunk is then dropped, and the worker
   *     frees it
   */
  boolean await(long nanos) {
    if (!state.compareAndSet(AHEAD, AWAITED)) {
      return true;
    }
    long asked = System.nanoTime();
    for (int waited = 0; !isDone() && System.nanoTime() - asked < nanos; ) {
      waited = Backoff.pause(waited);
    }
    return !state.compareAndSet(AWAITED, DROPPED);
  }

  /** Caller only, for a chunk that is DONE. */
  void free() {
    state.set(FREE);
  }
}

package dev.hunch.internal.run.views;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.journal.HeadViews;
import dev.hunch.internal.journal.Journal;
import dev.hunch.internal.journal.ValueProtocol;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.SquashEvent;
import dev.hunch.internal.tuning.WarmUp;
import org.jspecify.annotations.Nullable;

/**
 * Runs one chunk at a time, ahead and then in place. Its fields belong to the thread that holds the
 * chunk; the {@link SlotWindow}'s hand-offs publish them to the next.
 */
final class Slot implements Supervisor {
  /** A chunk checks this many times whether it has become the head. */
  private static final int STRIPS = 8;

  /** Restarts ahead of order, after which a chunk simply waits to be head. */
  private static final int MAX_RESTARTS = 16;

  private final Journal journal;
  private final HeadViews headViews;
  private final Attempt ahead;
  private final Attempt inPlace;

  private SlotWindow window;
  private long chunk;
  private long start;
  private long end;

  /** The first iteration that the journal does not hold. */
  private long next;

  private boolean ranAhead;

  private @Nullable SquashEvent event;

  /** Whether what it has committed ends the loop. */
  private boolean stopped;

  /**
   * Whether the chunk was found valid as the head, after which no other chunk can make it stale.
   */
  private boolean verified;

  /** Whether it was found invalid as head, so that it runs in place for the second time. */
  private boolean runsAgain;

  long speculativeIterations;
  long squashes;
  long overflows;
  long warmth;
  long committedBytes;
  long serialNanos;

  Slot(SlotWindow window, ValueProtocol protocol, BufferPool pool) {
    this.window = window;

    this.journal = protocol.newJournal(pool);
    this.headViews = protocol.newHeadViews();
    this.ahead = new Attempt(Mode.AHEAD, journal, this);
    this.inPlace = new Attempt(Mode.HEAD, headViews, this);
  }

  void assign(SlotWindow window, long chunk, long start, long end) {
    this.window = window;
    this.chunk = chunk;
    this.start = start;
    this.end = end;
    this.next = start;

    this.runsAgain = false;
  }

  /** Runs the chunk into the journal, until it ends, fails or becomes the head. */
  void runAhead() {

    ranAhead = true;
    for (int restarts = 0; ; restarts++) {
      long snapshot = window.head();
      runStrips(snapshot);
      boolean outdated = ahead.isDoomed() && journal.isOutdated();
      boolean stale = journal.isStale();
      if (stale) {
        // Two reads of one cell may have differed, so a body that cleans its scratch object by
        // reading the cell again may have left it dirty.
        CurrentAttempt.discardScratch();
      }
      if (restarts >= MAX_RESTARTS || !(outdated || stale)) {
        return;
      }
      if (!outdated && snapshot != chunk) {
        // The writer may be the head itself, and then an immediate restart would be stale again.
        // A chunk that was already the head when it began would wait here for itself.
        window.awaitHeadAfter(snapshot);
      }
      if (window.head() == chunk || window.isClosed() || window.needsThisThread()) {
        return;
      }
      if (!outdated) {
        countSquash();
      }
    }
  }

  private void runStrips(long snapshot) {
    event = Events.chunkBegins();
    ahead.reset();
    verified = false;
    next = start;
    // Code that the JIT has yet to compile starts with short strips, or it would hold up the head.
    long longest = Math.ceilDiv(end - start, STRIPS);
    long strip = window.isWarm() ? longest : 1;
    try {
      journal.begin(chunk, snapshot);
      do {
        warmth += WarmUp.weigh(strip);
        next =
            Driver.run(
                ahead, window.kernels, window.body, next, next + Math.min(strip, end - next));
        strip = Math.min(2 * strip, longest);
      } while (next < end
          && !ahead.isStopped()
          && (window.head() != chunk || !window.mayRunInPlace())
          && !window.needsThisThread()
          && !window.isClosed()
          && !journal.isStale()
          && !journal.isNearlyFull());
      journal.end();
    } catch (Throwable perhapsFromStaleData) {
      // Never rethrown: if the plain loop throws it too, the head will meet it again.
      ahead.abandon();
      if (perhapsFromStaleData instanceof VirtualMachineError) {
        journal.discard();
      }
    }
  }

  @Override
  public boolean isViable() {
    if (window.isClosed() || window.needsThisThread() || window.cutsShort(chunk)) {
      return false;
    }
    if (!verified && window.head() == chunk) {
      verified = journal.validate() && ahead.allocationLog().isValid();
      return verified;
    }
    // Even a verified chunk can go stale by itself, by accessing an alias of what it has buffered.
    return !journal.isStale();
  }

  @Override
  public void runAlone() {
    window.runAlone();
  }

  /**
   * As head: commits what ran ahead if it is valid. Commits happen only here, far from any body's
   * frames, so that a stack overflow cannot cut one in half.
   */
  void settle() throws Throwable {
    inPlace.reset();
    stopped = false;
    if (ranAhead) {
      long began = System.nanoTime();
      ranAhead = false;
      journal.review();
      if (!ahead.isDoomed() && journal.validate() && ahead.allocationLog().isValid()) {
        commit();
        stopped = ahead.isStopped();
      } else {
        squash();
        runsAgain = true;
      }
      serialNanos += System.nanoTime() - began;
    }
  }

  /** After {@link #settle}: whether some of the chunk is still to run. */
  boolean hasRest() {
    return !stopped && next < end;
  }

  /**
   * After {@link #settle}: runs the rest in place.
   *
   * @return the first iteration not run
   */
  long finish() throws Throwable {
    if (stopped) {
      window.stop();
      return next;
    }

    if (next < end) {
      long began = runsAgain ? System.nanoTime() : 0;
      next = runInPlace(end);
      serialNanos += runsAgain ? System.nanoTime() - began : 0;
    }
    if (inPlace.isStopped()) {
      window.stop();
    }

    return next;
  }

  private void commit() throws Throwable {
    // Actions go first, because what follows a throwing one must never reach memory.
    try {
      ahead.actions().run();
    } catch (Throwable fromAction) {
      long last = ahead.actions().failedIteration();
      squash();
      inPlace.actions().suppress();
      runInPlace(last + 1);
      throw fromAction;
    }
    committedBytes += journal.usedBytes();
    journal.commit();
    ahead.allocationLog().commit();
    speculativeIterations += next - start;
  }

  private long runInPlace(long to) throws Throwable {
    headViews.begin(chunk);
    inPlace.use(Mode.HEAD, headViews);
    return Driver.run(inPlace, window.kernels, window.body, next, to);
  }

  /** Throws away what ran ahead, if anything did. */
  void cancel(boolean willRunAgain) {
    if (ranAhead) {
      ranAhead = false;

      ahead.reset();
      squashes += willRunAgain ? 1 : 0;
    }
  }

  private void countSquash() {
    squashes++;
    journal.blame();
    Events.squash(event, window.body, start, end);
  }

  private void squash() {
    countSquash();
    overflows += journal.overflowed() ? 1 : 0;

    ahead.reset();
    next = start;
  }
}

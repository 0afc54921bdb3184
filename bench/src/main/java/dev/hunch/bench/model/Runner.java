package dev.hunch.bench.model;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.engine.Understudy.Loop;
import dev.hunch.internal.protocol.Journal;

/** Runs one chunk at a time ahead, into the engine's own buffers. */
final class Runner implements Supervisor {
  /** Enough for every array of a body to change its strategy, and for its logs to grow. */
  private static final int MOST_RESTARTS = 32;

  private final Loop loop;
  private final Journal journal;
  private final Attempt attempt;
  private long deadline;
  private long next;

  Runner(Loop loop, BufferPool pool) {
    this.loop = loop;
    this.journal = loop.protocol().newJournal(pool);
    this.attempt = new Attempt(Mode.AHEAD, journal, this);
  }

  /**
   * Runs iterations on memory as chunk {@code head} finds it, and returns the time of the last try.
   *
   * @param patience when to give up, since stale data can make a body endless
   */
  long run(long chunk, long head, long from, long to, long patience) {
    for (int restarts = 0; ; restarts++) {
      long began = System.nanoTime();
      deadline = began + patience;
      attempt.reset();
      try {
        journal.begin(chunk, head);
        next = Driver.run(attempt, loop.kernels(), loop.body(), from, to);
      } catch (Throwable wrongGuessOrNot) {
        // If the plain loop throws it too, the run in place will.
        var _ = attempt.abandon();
        if (wrongGuessOrNot instanceof VirtualMachineError) {
          journal.discard();
        }
      }
      if (!attempt.isDoomed() || !journal.isOutdated() || restarts == MOST_RESTARTS) {
        return System.nanoTime() - began;
      }
    }
  }

  /** Ends the run ahead, which is when a commit is prepared. */
  void end() {
    if (!attempt.isDoomed()) {
      journal.end();
    }
  }

  /** Lets the engine's strategies learn from the chunk, as the head does. */
  void review() {
    journal.review();
  }

  boolean isValid() {
    return !attempt.isDoomed() && journal.validate() && attempt.ledger().isValid();
  }

  /** Returns the first iteration not run. */
  long commit() {
    attempt.actions().run();
    journal.commit();
    attempt.ledger().commit();
    return next;
  }

  boolean isStopped() {
    return attempt.isStopped();
  }

  /** Gives back what an uncommitted chunk has allocated. */
  void drop() {
    attempt.reset();
  }

  @Override
  public boolean isViable() {
    return System.nanoTime() - deadline < 0 && !journal.isStale();
  }
}

package dev.hunch.internal.attempt;

import dev.hunch.internal.report.RunStats;

/**
 * Runs a body's kernel on this thread as an attempt, and handles what an iteration leaves behind:
 * actions, a stop or an abort.
 */
public final class Driver {
  /**
   * A nested loop that runs ahead polls after this many iterations, since stale bounds can make it
   * endless.
   */
  public static final int NESTED_STRIP = 1024;

  private Driver() {}

  /**
   * Runs iterations until {@code to} or a stop.
   *
   * @return the first iteration not run
   */
  public static long run(Attempt tx, Kernels kernels, Object body, long from, long to)
      throws Throwable {
    CurrentAttempt current = CurrentAttempt.ofThread();
    Attempt outer = current.switchTo(tx);
    try {
      Kernel kernel = kernels.of(tx);
      long next = from;
      while (next < to && !tx.stopped) {
        next = kernel.run(body, tx, next, to);
        if (tx.attention) {
          endIteration(tx, next - 1);
        }
      }
      return next;
    } catch (Throwable thrown) {
      CurrentAttempt.discardScratch();
      if (tx.isSpeculative()) {
        tx.doomed = true;
      } else if (tx.actions != null) {
        // An iteration that throws in place keeps its writes, so its actions run too.
        tx.actions.runDespite(thrown);
      }
      throw thrown;
    } finally {
      current.switchTo(outer);
    }
  }

  /** As {@link PlainDriver#run}, for a body with a {@code Tx}. */
  public static long runInPlace(Attempt tx, Kernels kernels, Object body, long from, long to) {
    try {
      long next = run(tx, kernels, body, from, to);
      return tx.stopped ? from - next : next - from;
    } catch (Throwable thrown) {
      throw unwrapped(thrown);
    }
  }

  private static void endIteration(Attempt tx, long iteration) {
    if (tx.doomed) {
      throw AbortSignal.SIGNAL;
    }
    tx.attention = false;
    tx.irrevocable = false;
    if (tx.actions != null) {
      tx.actions.endIteration(iteration);
      if (!tx.isSpeculative()) {
        tx.actions.run();
      } else {
        // An action that waits for the commit may read this iteration's scratch objects.
        CurrentAttempt.discardScratch();
      }
    }
  }

  /** Runs a forked block, which is only a part of an iteration, as an attempt of its own. */
  public static void runForked(Attempt tx, Kernels kernels, Object block) throws Throwable {
    CurrentAttempt current = CurrentAttempt.ofThread();
    Attempt outer = current.switchTo(tx);
    // An outer block that is waiting on this thread's stack may be using the scratch objects.
    if (outer != null) {
      CurrentAttempt.discardScratch();
    }
    try {
      runBlock(tx, kernels, block);
    } finally {
      current.switchTo(outer);
    }
  }

  /** Runs a block as part of the running attempt. */
  public static void runBlock(Attempt tx, Kernels kernels, Object block) throws Throwable {
    runOnce(tx, kernels, block, 0);
  }

  /** Runs one iteration of a body as part of the running attempt. */
  public static void runOnce(Attempt tx, Kernels kernels, Object body, long index)
      throws Throwable {
    var _ = kernels.of(tx).run(body, tx, index, index + 1);
  }

  /** Runs a loop that a body has called, as part of that body's iteration. */
  public static void runNested(
      Attempt tx, Kernels kernels, Object body, long from, long to, RunStats stats)
      throws Throwable {
    boolean outerStopped = tx.stopped;
    tx.stopped = false;
    tx.scopes.orderedLoops++;
    try {
      long next = from;
      while (next < to && !tx.stopped) {
        tx.poll();
        boolean last = !tx.isSpeculative() || Long.compareUnsigned(to - next, NESTED_STRIP) <= 0;
        next = kernels.of(tx).run(body, tx, next, last ? to : next + NESTED_STRIP);
      }
      stats.iterations = next - from;
      stats.stoppedEarly = tx.stopped;
    } finally {
      tx.stopped = outerStopped;
      tx.scopes.orderedLoops--;
    }
  }

  /**
   * Throws a body's exception unchanged, even a checked one: the public signatures already declare
   * it.
   */
  @SuppressWarnings("unchecked") // The cast is erased.
  public static <X extends Throwable> Error unwrapped(Throwable thrown) throws X {
    throw (X) thrown;
  }
}

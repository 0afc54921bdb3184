package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.threads.WideFrame;
import org.jspecify.annotations.Nullable;

/** Closed nesting: a block runs as part of the running attempt, and a throw undoes only it. */
public final class Nesting {
  private Nesting() {}

  /** Runs iteration {@code index} of a body, and returns its result if it has one. */
  public static @Nullable Object run(Attempt tx, Kernels kernels, Object body, long index)
      throws Throwable {
    WideFrame.require();
    if (tx.block instanceof Tracker tracker) {
      return runInner(tx, tracker, kernels, body, index);
    }
    Enclosure enclosure = Enclosure.open(tx);
    try {
      return runInner(tx, enclosure, kernels, body, index);
    } finally {
      enclosure.close();
    }
  }

  private static @Nullable Object runInner(
      Attempt tx, Tracker tracker, Kernels kernels, Object body, long index) throws Throwable {
    int actions = tx.actions().size();
    int allocations = tx.ledger().size();
    boolean stopped = tx.stopped;
    long floors = tracker.enterInner();
    try {
      Driver.runOnce(tx, kernels, body, index);
      return tx.takeResult();
    } catch (Throwable thrown) {
      tracker.takeBack();
      tx.actions().truncate(actions);
      tx.ledger().abortTo(allocations);
      tx.stopped = stopped;
      throw thrown;
    } finally {
      tracker.leaveInner(floors);
    }
  }
}

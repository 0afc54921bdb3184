package dev.hunch.internal.atomic;

import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.jit.WideFrame;
import org.jspecify.annotations.Nullable;

/**
 * Implements closed nesting: an inner block runs as part of the current attempt, and an exception
 * undoes only the inner block.
 */
public final class Nesting {
  private Nesting() {}

  /** Runs iteration {@code index} of a body, and returns its result if it has one. */
  public static @Nullable Object run(Attempt tx, Kernels kernels, Object body, long index)
      throws Throwable {
    WideFrame.require();
    if (tx.scopes.block instanceof BlockWrites writes) {
      return runInner(tx, writes, kernels, body, index);
    }
    InPlaceBlock inPlace = InPlaceBlock.open(tx);
    try {
      return runInner(tx, inPlace, kernels, body, index);
    } finally {
      inPlace.close();
    }
  }

  private static @Nullable Object runInner(
      Attempt tx, BlockWrites writes, Kernels kernels, Object body, long index) throws Throwable {
    int actions = tx.actions().size();
    int allocations = tx.allocationLog().size();
    boolean stopped = tx.stopped;
    long floors = writes.enterInner();
    try {
      Driver.runOnce(tx, kernels, body, index);
      return tx.takeResult();
    } catch (Throwable thrown) {
      writes.takeBack();
      tx.actions().truncate(actions);
      tx.allocationLog().abortTo(allocations);
      tx.stopped = stopped;
      throw thrown;
    } finally {
      writes.leaveInner(floors);
    }
  }
}

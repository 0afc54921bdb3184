package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.Failure.Cause;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.Actions;
import dev.hunch.internal.attempt.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * The steps that end an attempt of a block, whether {@link Blocks} or a {@link BlockEntry} runs it.
 */
final class Attempts {
  private Attempts() {}

  /** Precedes the {@link #commit} of a body that has used its {@code Tx} for more than accesses. */
  static void prepare(Transaction transaction) {
    Attempt attempt = transaction.attempt;
    if (attempt.isDoomed()) {
      throw attempt.abandon();
    }
    // Apply the allocations before the writes, since a thread that sees a new allocation may free
    // it at once. A free mostly fails because another block has just made the same one. If it is
    // the program's fault, the serial run after the last retry throws.
    if (attempt.hasAllocations() && !attempt.allocationLog().apply()) {
      throw attempt.abandon();
    }
    transaction.reach(Step.COMMIT);
  }

  /** Commits an optimistic attempt whose body has returned. If this throws, {@link #undo} it. */
  static void commit(Transaction transaction) {
    try {
      transaction.commit();
      int writes = transaction.redo.size + transaction.undo.size;
      transaction.clear();
      transaction.descriptor.countAccesses(transaction.readCount(), writes);
    } catch (Throwable thrown) {
      transaction.mayHaveCommitted = !(thrown instanceof AbortSignal);
      throw thrown;
    }
  }

  /**
   * Completes a block that has taken effect, gives up its descriptor, and runs its actions. They
   * run last, since one may take long, or wait for a block that needs the descriptor.
   */
  static void finish(TxDescriptor descriptor, Attempt committed) throws Throwable {
    Actions actions = null;
    try {
      descriptor.countCommit();
      if (committed.hasAllocations()) {
        committed.allocationLog().commit();
      }
      if (committed.attention) {
        committed.attention = false;
        actions = committed.actions().takeAll();
      }
    } finally {
      descriptor.leave();
    }
    if (actions != null) {
      actions.runEach();
    }
  }

  /**
   * Undoes an optimistic attempt that has thrown. The descriptor must still be active, or a serial
   * run could see the attempt's mallocs and frees.
   *
   * @param copy the copy that ran, or null
   * @return null if the exception must reach the caller
   */
  static @Nullable Failure undo(
      Transaction transaction, @Nullable BlockCopy copy, Throwable thrown) {
    Attempt attempt = transaction.attempt;
    boolean mayRepeat = !transaction.mayHaveCommitted;
    transaction.mayHaveCommitted = false;
    Failure doom;
    try {
      if (copy != null && mayRepeat && !attempt.isDoomed()) {
        transaction.buffer.validate();
      }
    } catch (AbortSignal stale) {
      // A mixed state ended the copy, which is now doomed like any other that conflicts.
    } finally {
      transaction.leaveInner(0);
      transaction.abort();
      transaction.clear();
      doom = doomOf(attempt);
      attempt.result = null;
      attempt.reset();
    }
    if (doom != null || copy == null || !mayRepeat) {
      return doom;
    }
    copy.failed();
    return new Failure(Cause.COPY_ENDED, BlockBuffer.barrierOf(thrown));
  }

  private static @Nullable Failure doomOf(Attempt attempt) {
    if (!attempt.isDoomed()) {
      return null;
    }
    return attempt.wantsToBeAlone ? Failure.MUST_BE_ALONE : Failure.CONFLICT;
  }
}

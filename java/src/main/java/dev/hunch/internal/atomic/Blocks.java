package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.attempt.Actions;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.jit.WideFrame;
import dev.hunch.internal.report.Events;
import dev.hunch.internal.report.FallbackEvent;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.settings.AtomicSettings;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs an outermost atomic block until it commits: optimistically, with random back-off between
 * attempts, and finally alone.
 */
public final class Blocks {
  /** A block that has failed this often runs alone, and then cannot fail. */
  static final int OPTIMISTIC_ATTEMPTS = 12;

  private static final String ALONE = "an atomic block runs alone";

  private static final int SPINS_PER_FAILURE = 24;
  private static final int FAILURES_BEFORE_YIELD = 4;

  public final Hardware hardware;
  final Algorithm algorithm;

  public Blocks(AtomicSettings settings, Algorithm.Factory factory) {
    this(settings, factory, TransactionHook.NONE);
  }

  Blocks(AtomicSettings settings, Algorithm.Factory factory, TransactionHook hook) {
    this.hardware = Hardware.of(settings);
    this.algorithm = Algorithm.of(settings, hook, hardware, factory);
  }

  /**
   * Runs iteration {@code index} of a body, and returns its result if it has one.
   *
   * @param stats if given, counts all commits, optimistic commits, retries, the time in serial
   *     runs, and the serial runs that were needed for an effect that cannot be repeated
   */
  public @Nullable Object run(
      Kernels kernels, EffectCheck effects, Object body, long index, @Nullable RunStats stats)
      throws Throwable {
    // A stack overflow during a commit or an undo would leave all other threads waiting.
    WideFrame.require();
    TxDescriptor descriptor = Domain.takeDescriptor();
    Object result;
    Actions actions = null;
    try {
      Attempt committed =
          runToCommit(descriptor.transactionFor(algorithm), kernels, effects, body, index, stats);
      descriptor.countCommit();
      if (stats != null) {
        stats.iterations++;
      }
      result = committed.takeResult();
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
    // Actions run after the descriptor is released: one may take long, or wait for a block that
    // needs the descriptor.
    if (actions != null) {
      actions.runEach();
    }
    return result;
  }

  /**
   * Runs a block that the running attempt has called. In a loop's body it runs serially and in its
   * turn, since a chunk's commit is not atomic.
   */
  public @Nullable Object runInside(Attempt tx, Kernels kernels, Object body, long index)
      throws Throwable {
    // A block that runs in hardware has no views of its own, and is in no loop.
    if (tx.scopes.block != null || tx.scopes.orderedLoops == 0) {
      return Nesting.run(tx, kernels, body, index);
    }
    if (tx.isSpeculative()) {
      throw tx.abandon();
    }
    WideFrame.require();
    Domain.shut(algorithm.hook());
    try {
      return Nesting.run(tx, kernels, body, index);
    } finally {
      Domain.reopen(algorithm.family());
    }
  }

  /** Returns the attempt that has taken effect. */
  private Attempt runToCommit(
      Transaction transaction,
      Kernels kernels,
      EffectCheck effects,
      Object body,
      long index,
      @Nullable RunStats stats)
      throws Throwable {
    TxDescriptor descriptor = transaction.descriptor;
    Attempt attempt = transaction.attempt;
    String whySerial;
    for (int failures = 0; ; descriptor.activate()) {
      Domain.admit(descriptor, algorithm);
      whySerial = effects.whySerial(body);
      if (whySerial != null) {
        break;
      }
      if (attempt(transaction, kernels, body, index, failures == 0 ? effects : null)) {
        if (stats != null) {
          stats.speculativeIterations++;
        }
        return attempt;
      }
      boolean alone = attempt.wantsToBeAlone || ++failures == OPTIMISTIC_ATTEMPTS;
      // Reset while the descriptor is still active. Otherwise a serial run could see this attempt's
      // mallocs and frees.
      attempt.reset();
      descriptor.deactivate();
      transaction.reach(Step.RETRY);
      descriptor.countRetry();
      if (stats != null) {
        stats.squashes++;
      }
      if (alone) {
        whySerial = ALONE;
        break;
      }
      backOff(failures);
    }
    descriptor.deactivate();
    return runSerially(transaction, kernels, body, index, stats, whySerial);
  }

  /** Returns whether the attempt committed. If this throws, the attempt has been undone. */
  private boolean attempt(
      Transaction transaction,
      Kernels kernels,
      Object body,
      long index,
      @Nullable EffectCheck first)
      throws Throwable {
    Attempt attempt = transaction.attempt;
    transaction.begin();
    try {
      transaction.run(kernels, body, index, first);
      prepareCommit(transaction);
      transaction.commit();
      transaction.descriptor.countAccesses(
          transaction.readCount(), transaction.redo.size + transaction.undo.size);
      return true;
    } catch (Throwable thrown) {
      transaction.leaveInner(0);
      transaction.abort();
      attempt.result = null;
      if (attempt.isDoomed()) {
        return false;
      }
      // The attempt read only consistent values, so the exception belongs to the program.
      attempt.reset();
      throw thrown;
    } finally {
      transaction.clear();
    }
  }

  private static void prepareCommit(Transaction transaction) {
    Attempt attempt = transaction.attempt;
    if (attempt.isDoomed()) {
      throw attempt.abandon();
    }
    // Apply the allocations before the writes, since a thread that sees a new allocation may free
    // it at once.
    if (attempt.hasAllocations() && !attempt.allocationLog().apply()) {
      attempt.runAlone();
    }
    transaction.reach(Step.COMMIT);
  }

  private Attempt runSerially(
      Transaction transaction,
      Kernels kernels,
      Object body,
      long index,
      @Nullable RunStats stats,
      String why)
      throws Throwable {
    Attempt attempt = transaction.serial;
    attempt.reset();
    transaction.descriptor.countSerialRun();
    FallbackEvent event = Events.fallbackBegins();
    Domain.shut(algorithm.hook());
    try {
      long began = stats == null ? 0 : System.nanoTime();
      runInPlace(transaction.currentAttempt(), attempt, kernels, body, index);
      if (stats != null) {
        stats.serialNanos += System.nanoTime() - began;
      }
    } finally {
      Domain.reopen(algorithm.family());
      if (stats != null && (attempt.isIrrevocable() || !why.equals(ALONE))) {
        stats.unrepeatableBlocks++;
      }
      Events.fallbackEnds(event, body, why);
    }
    return attempt;
  }

  private static void runInPlace(
      CurrentAttempt current, Attempt attempt, Kernels kernels, Object body, long index)
      throws Throwable {
    Attempt outer = current.switchTo(attempt);
    try {
      attempt.result = Nesting.run(attempt, kernels, body, index);
    } catch (Throwable thrown) {
      CurrentAttempt.discardScratch();
      throw thrown;
    } finally {
      current.switchTo(outer);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // The conflicting thread may need this core.
  private static void backOff(int failures) {
    int spins = ThreadLocalRandom.current().nextInt(failures * SPINS_PER_FAILURE);
    for (; spins > 0; spins--) {
      Thread.onSpinWait();
    }
    if (failures >= FAILURES_BEFORE_YIELD) {
      Thread.yield();
    }
  }
}

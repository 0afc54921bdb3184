package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.BlockCode.Ways;
import dev.hunch.internal.atomic.Failure.Cause;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.hardware.Hardware;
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
  final boolean allowsLazyEntry;

  public Blocks(AtomicSettings settings, Algorithm.Factory factory) {
    this(settings, factory, TransactionHook.NONE);
  }

  Blocks(AtomicSettings settings, Algorithm.Factory factory, TransactionHook hook) {
    this.hardware = Hardware.of(settings);
    this.algorithm = Algorithm.of(settings, hook, hardware, factory);
    this.allowsLazyEntry = algorithm.allowsLazyEntry();
  }

  /**
   * Runs iteration {@code index} of a body, and returns its result if it has one.
   *
   * @param stats if given, counts all commits, optimistic commits, retries, the time in serial
   *     runs, and the serial runs that were needed for an effect that cannot be repeated
   * @param failure how the block's first attempt has failed; null if it has made none
   */
  public @Nullable Object run(
      BlockCode code, Object body, long index, @Nullable RunStats stats, @Nullable Failure failure)
      throws Throwable {
    // A stack overflow during a commit or an undo would leave all other threads waiting.
    WideFrame.require();
    TxDescriptor descriptor = Domain.takeDescriptor();
    Attempt committed;
    try {
      committed =
          runToCommit(descriptor.transactionFor(algorithm), code, body, index, stats, failure);
    } catch (Throwable thrown) {
      descriptor.leave();
      throw thrown;
    }
    if (stats != null) {
      stats.iterations++;
    }
    Object result = committed.takeResult();
    Attempts.finish(descriptor, committed);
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
      BlockCode code,
      Object body,
      long index,
      @Nullable RunStats stats,
      @Nullable Failure first)
      throws Throwable {
    Failure ofCopy = null;
    int conflicts = 0;
    for (Failure last = first; ; ) {
      if (last != null && last.cause() == Cause.COPY_ENDED) {
        ofCopy = last;
        code.metBarrier();
      } else if (last != null && !retries(transaction, last, ++conflicts, stats)) {
        return runSerially(transaction, code, body, index, stats, ALONE);
      }
      Domain.admit(transaction.descriptor, algorithm);
      Ways ways = code.waysOf(body);
      BlockCopy copy = ofCopy == null ? ways.copyIfDue() : null;
      String whySerial = ways.whySerial();
      boolean mayRunUnchanged = whySerial == null && !ways.isCopyOnly();
      if (copy == null && !mayRunUnchanged) {
        String why = ofCopy != null && ofCopy.barrier() != null ? ofCopy.barrier() : whySerial;
        return runSerially(transaction, code, body, index, stats, why != null ? why : ALONE);
      }
      last = attempt(transaction, code, copy, body, index, last == null && mayRunUnchanged);
      if (last == null) {
        if (stats != null) {
          stats.speculativeIterations++;
        }
        return transaction.attempt;
      }
    }
  }

  /** Counts a failed attempt. If the block may make another, backs off and returns true. */
  private static boolean retries(
      Transaction transaction, Failure failure, int conflicts, @Nullable RunStats stats) {
    TxDescriptor descriptor = transaction.descriptor;
    descriptor.deactivate();
    transaction.reach(Step.RETRY);
    descriptor.countRetry();
    if (stats != null) {
      stats.squashes++;
    }
    if (failure.cause() == Cause.MUST_BE_ALONE || conflicts == OPTIMISTIC_ATTEMPTS) {
      return false;
    }
    backOff(conflicts);
    descriptor.activate();
    return true;
  }

  /** Returns null if the attempt committed. Otherwise, and if this throws, it has been undone. */
  private static @Nullable Failure attempt(
      Transaction transaction,
      BlockCode code,
      @Nullable BlockCopy copy,
      Object body,
      long index,
      boolean mayUseHardware)
      throws Throwable {
    transaction.begin(body.getClass());
    try {
      transaction.run(code, copy, body, index, mayUseHardware);
      Attempts.prepare(transaction);
      Attempts.commit(transaction);
    } catch (Throwable thrown) {
      Failure failure = Attempts.undo(transaction, copy, thrown);
      if (failure == null) {
        throw thrown;
      }
      return failure;
    }
    if (copy != null) {
      copy.succeeded();
    }
    return null;
  }

  private Attempt runSerially(
      Transaction transaction,
      BlockCode code,
      Object body,
      long index,
      @Nullable RunStats stats,
      String why)
      throws Throwable {
    transaction.descriptor.deactivate();
    Kernels kernels = code.kernelsFor(body);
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

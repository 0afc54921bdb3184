package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.BlockCode;
import dev.hunch.internal.atomic.BlockCopy;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.atomic.hardware.Downcalls;
import dev.hunch.internal.atomic.hardware.Hardware;
import dev.hunch.internal.atomic.hardware.Outcome;
import dev.hunch.internal.atomic.hardware.RetryPolicy;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Kernel;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code hunch.htm=body}: the whole body runs in a hardware transaction, directly on
 * memory. The software attempt around it stays empty, so its commit has nothing to do.
 *
 * <p>A dry run executes the same code while it holds the {@link SequenceLock}, so other blocks see
 * it as one long write-back.
 */
public final class HardwareBody extends HybridTransaction {
  public static final ClassValue<RetryPolicy> POLICIES =
      new ClassValue<>() {
        @Override
        protected RetryPolicy computeValue(Class<?> body) {
          return RetryPolicy.forBodies();
        }
      };

  /** A body that polls this often may be waiting for a block that its dry run keeps out. */
  private static final int MOST_POLLS = 256;

  private final DirectViews views = new DirectViews();

  /**
   * It is speculative, so that an effect which cannot be undone sets {@code attention} instead of
   * happening.
   */
  private final Attempt direct = new Attempt(Mode.AHEAD, views, new PollLimit());

  private int polls;

  private final class PollLimit implements Supervisor {
    @Override
    public boolean isViable() {
      return ++polls < MOST_POLLS;
    }
  }

  HardwareBody(Algorithm algorithm, TxDescriptor descriptor, Hardware hardware) {
    super(algorithm, descriptor, hardware);
    direct.scopes.orderedLoops = 0;
  }

  /** Only the first attempt tries hardware, so that the {@link RetryPolicy} decides every retry. */
  @Override
  public void run(
      BlockCode code, @Nullable BlockCopy copy, Object body, long index, boolean mayUseHardware)
      throws Throwable {
    if (mayUseHardware
        && code.suitsHardware(body)
        && runDirectly(code.kernelsFor(body).ahead(), body, index)) {
      attempt.result = direct.takeResult();
    } else {
      super.run(code, copy, body, index, mayUseHardware);
    }
  }

  /** Returns whether the block has taken effect. */
  private boolean runDirectly(Kernel kernel, Object body, long index) {
    RetryPolicy policy = POLICIES.get(body.getClass());
    CurrentAttempt current = currentAttempt();
    Attempt outer = current.switchTo(direct);
    try {
      if (policy.takeDryRuns(1) > 0) {
        return runDry(kernel, body, index);
      }
      // Give the aborted block itself a dry run: it may be the only one that takes the cold branch.
      return runInHardware(policy, kernel, body, index)
          || (policy.takeDryRuns(1) > 0 && runDry(kernel, body, index));
    } finally {
      current.switchTo(outer);
    }
  }

  private boolean runInHardware(RetryPolicy policy, Kernel kernel, Object body, long index) {
    if (!isAdmittedBy(policy)) {
      return false;
    }
    views.start();
    int result = transact(Downcalls.REAL, kernel, body, index);
    for (int tries = 1; triesAgain(policy, result, tries); tries++) {
      result = transact(Downcalls.REAL, kernel, body, index);
    }
    return result == Outcome.COMMITTED.code;
  }

  private boolean runDry(Kernel kernel, Object body, long index) {
    views.start();
    long free = SequenceLock.lock(algorithm.hook());
    boolean finished = false;
    try {
      finished = transact(Downcalls.DRY, kernel, body, index) == Outcome.COMMITTED.code;
    } finally {
      if (!finished) {
        views.undo();
        direct.reset();
        direct.result = null;
      }
      if (views.writes() == 0) {
        SequenceLock.unlockUnchanged(free);
      } else {
        var _ = SequenceLock.unlock(free);
      }
    }
    return finished;
  }

  /**
   * The code between the begin and the end must not depend on {@code how}, so that a dry run warms
   * up exactly what a transaction runs.
   */
  private int transact(int how, Kernel kernel, Object body, long index) {
    int result = Downcalls.begin(context, how);
    if (result != Downcalls.STARTED) {
      return result;
    }
    if (!runsToItsEnd(kernel, body, index)) {
      Downcalls.abort();
      return Outcome.UNSUPPORTED.code;
    }
    Downcalls.end(context, views.writes());
    return Outcome.COMMITTED.code;
  }

  private boolean runsToItsEnd(Kernel kernel, Object body, long index) {
    polls = 0;
    try {
      var _ = kernel.run(body, direct, index, index + 1);
      return !direct.attention && !direct.hasAllocations();
    } catch (Throwable thrownAgainInSoftware) {
      return false;
    }
  }
}

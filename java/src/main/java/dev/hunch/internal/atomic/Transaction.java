package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Supervisor;
import org.jspecify.annotations.Nullable;

/**
 * Runs the optimistic attempts of the outermost blocks in one {@link TxDescriptor}. Each algorithm
 * is a subclass.
 *
 * <pre>
 *   begin()   { fetch() | claim() }*   commit()      any of them may throw {@link AbortSignal},
 *                                                    and then, as after an exception: abort()
 * </pre>
 */
public abstract class Transaction extends BlockWrites implements Supervisor {
  /**
   * How many rounds to wait for another transaction before aborting. The limit breaks deadlocks.
   */
  public static final int WAIT_ROUNDS = 640;

  private static final long ADMITTED = -1;

  public final Algorithm algorithm;
  public final TxDescriptor descriptor;
  public final Attempt attempt;
  public final boolean isHooked;

  private CurrentAttempt current = CurrentAttempt.ofThread();

  /** The attempt for a serial run. */
  final Attempt serial = new Attempt();

  final BlockBuffer buffer;

  /** Set if a commit has failed with an error of the JVM, so that the block must not run again. */
  boolean mayHaveCommitted;

  /** {@link Domain#closings} when the attempt began, if it entered lazily; otherwise ADMITTED. */
  private long closings = ADMITTED;

  /**
   * @param valueLog the read set, if the algorithm validates it by value and buffers all writes
   */
  @SuppressWarnings("this-escape") // The attempt and the buffer only keep the reference.
  public Transaction(Algorithm algorithm, TxDescriptor descriptor, @Nullable CellLog valueLog) {
    this.algorithm = algorithm;
    this.descriptor = descriptor;
    this.isHooked = !algorithm.hook().equals(TransactionHook.NONE);
    this.attempt = new Attempt(Mode.AHEAD, this, this);
    attempt.scopes.block = this;
    attempt.scopes.orderedLoops = 0;
    serial.scopes.orderedLoops = 0;
    this.buffer = new BlockBuffer(this, valueLog);
  }

  /**
   * The {@link CurrentAttempt} of this thread. It is cached, since a descriptor is mostly held by
   * the same thread as last time.
   */
  protected final CurrentAttempt currentAttempt() {
    if (!current.isOfThisThread()) {
      current = CurrentAttempt.ofThread();
    }
    return current;
  }

  /** Begins an attempt. The class is for an algorithm that learns about each class of block. */
  public abstract void begin(Class<?> bodyClass);

  /**
   * Enters the {@link Domain} through the thread's own descriptor. Returns false if the gate is
   * shut, and the descriptor must then be left.
   */
  final boolean enterLazily() {
    descriptor.activateLazily();
    closings = Domain.closings();
    return Domain.admits(algorithm.family());
  }

  /** Whether a serial run, or another family, may have run beside this attempt. */
  protected final boolean mayBeOverlapped() {
    return closings != ADMITTED && closings != Domain.closings();
  }

  /**
   * Runs the body, and leaves any result in the {@link #attempt}.
   *
   * @param copy null to run it unchanged
   * @param mayUseHardware whether this is the first attempt of a block that need not run serially
   */
  protected void run(
      BlockCode code, @Nullable BlockCopy copy, Object body, long index, boolean mayUseHardware)
      throws Throwable {
    if (copy != null && !copy.sharesTx) {
      runCopy(copy, body, index);
      return;
    }
    Attempt outer = switchIn();
    boolean finished = false;
    try {
      if (copy != null) {
        runCopy(copy, body, index);
      } else {
        Driver.runOnce(attempt, code.kernelsFor(body), body, index);
      }
      finished = true;
    } finally {
      switchOut(outer, finished);
    }
  }

  private void runCopy(BlockCopy copy, Object body, long index) {
    buffer.begin();
    Object result = copy.run(body, index, buffer);
    endCopy(copy.sharesTx);
    if (result != null) {
      attempt.result = result;
    }
  }

  /** Called when a copy has returned. */
  final void endCopy(boolean sharesTx) {
    // The commit validates a block that writes, but too late for its frees and scratch objects.
    if (redo.isEmpty() || sharesTx) {
      buffer.validate();
    }
  }

  /** Makes the attempt the one that this thread runs, and returns the one that it replaces. */
  final @Nullable Attempt switchIn() {
    return currentAttempt().switchTo(attempt);
  }

  /** Hands the thread back to the outer attempt. A body that has thrown has not finished. */
  final void switchOut(@Nullable Attempt outer, boolean finished) {
    current.switchTo(outer);
    if (!finished || attempt.isDoomed()) {
      CurrentAttempt.discardScratch();
    }
  }

  /**
   * Makes all writes visible atomically, or throws before any buffered write has reached memory.
   */
  public abstract void commit();

  /** Undoes the writes, and releases every claim. */
  public abstract void abort();

  /** Throws unless every read is still valid. Cheap if no other block has committed. */
  public abstract void check();

  /** How many reads the attempt has tracked. */
  public abstract int readCount();

  @Override
  public final boolean isViable() {
    check();
    return Domain.admits(algorithm.family());
  }

  @Override
  final void meetUnknownAlias() {
    attempt.runAlone();
  }

  protected final AbortSignal conflict() {
    return attempt.abandon();
  }

  /** Waits one round for another transaction. Aborts this one after {@code mostRounds} rounds. */
  protected final int pause(int rounds, int mostRounds) {
    if (rounds >= mostRounds) {
      throw conflict();
    }
    check();
    return algorithm.hook().pause(rounds);
  }

  protected final void reach(Step step) {
    if (isHooked) {
      algorithm.hook().reached(step);
    }
  }
}

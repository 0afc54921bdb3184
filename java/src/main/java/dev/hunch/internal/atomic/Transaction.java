package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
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

  public final Algorithm algorithm;
  public final TxDescriptor descriptor;
  public final Attempt attempt;
  public final boolean isHooked;

  private CurrentAttempt current = CurrentAttempt.ofThread();

  /** The attempt for a serial run. */
  final Attempt serial = new Attempt();

  @SuppressWarnings("this-escape") // The attempt only keeps the reference.
  public Transaction(Algorithm algorithm, TxDescriptor descriptor) {
    this.algorithm = algorithm;
    this.descriptor = descriptor;
    this.isHooked = !algorithm.hook().equals(TransactionHook.NONE);
    this.attempt = new Attempt(Mode.AHEAD, this, this);
    attempt.scopes.block = this;
    attempt.scopes.orderedLoops = 0;
    serial.scopes.orderedLoops = 0;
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

  public abstract void begin();

  /**
   * Runs the body.
   *
   * @param first the body's check if this is the block's first attempt, and otherwise null
   */
  protected void run(Kernels kernels, Object body, long index, @Nullable EffectCheck first)
      throws Throwable {
    Driver.runOutermost(currentAttempt(), attempt, kernels, body, index);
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

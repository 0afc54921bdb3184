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
 * The optimistic attempts of outermost blocks in one {@link TxDescriptor}. A subclass is an
 * algorithm.
 *
 * <pre>
 *   begin()   { fetch() | claim() }*   commit()      any of them may throw {@link AbortSignal},
 *                                                    and then, as after an exception: abort()
 * </pre>
 */
public abstract class Transaction extends BlockWrites implements Supervisor {
  /** How many rounds to wait for another transaction, which may be waiting for this one. */
  public static final int PATIENCE = 640;

  public final Algorithm algorithm;
  public final TxDescriptor descriptor;
  public final Attempt attempt;
  public final boolean isHooked;

  private CurrentAttempt running = CurrentAttempt.ofThread();

  /** For a block that has the domain to itself. */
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

  /** That of the descriptor's holder, which is mostly the same thread as last time. */
  protected final CurrentAttempt running() {
    if (!running.isOfThisThread()) {
      running = CurrentAttempt.ofThread();
    }
    return running;
  }

  public abstract void begin();

  /**
   * Runs the body.
   *
   * @param first the body's check if this is the block's first attempt, and otherwise null
   */
  protected void run(Kernels kernels, Object body, long index, @Nullable EffectCheck first)
      throws Throwable {
    Driver.runOutermost(running(), attempt, kernels, body, index);
  }

  /** Makes the writes visible all at once, or throws before any that waited has landed. */
  public abstract void commit();

  /** Takes back the writes, and gives up all that was claimed. */
  public abstract void abort();

  /** Throws unless all that was read still stands. Cheap when nothing has happened. */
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

  /** Waits a little for another transaction, and gives up when patience runs out. */
  protected final int pause(int rounds, int patience) {
    if (rounds >= patience) {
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

package dev.hunch.internal.atomic;

import dev.hunch.internal.atomic.Probe.Step;
import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.attempt.Attempt;
import dev.hunch.internal.attempt.Driver;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.Supervisor;
import org.jspecify.annotations.Nullable;

/**
 * The optimistic attempts of outermost blocks in one {@link Seat}. A subclass is an algorithm.
 *
 * <pre>
 *   begin()   { fetch() | claim() }*   commit()      any of them may throw {@link Abandoned},
 *                                                    and then, as after an exception: abort()
 * </pre>
 */
public abstract class Transaction extends Tracker implements Supervisor {
  /** How many rounds to wait for another transaction, which may be waiting for this one. */
  public static final int PATIENCE = 640;

  public final Algorithm algorithm;
  public final Seat seat;
  public final Attempt attempt;
  public final boolean probed;

  private Running running = Running.ofThread();

  /** For a block that has the domain to itself. */
  final Attempt serial = new Attempt();

  @SuppressWarnings("this-escape") // The attempt only keeps the reference.
  public Transaction(Algorithm algorithm, Seat seat) {
    this.algorithm = algorithm;
    this.seat = seat;
    this.probed = !algorithm.probe().equals(Probe.NONE);
    this.attempt = new Attempt(Mode.AHEAD, this, this);
    attempt.block = this;
    attempt.orderedLoops = 0;
    serial.orderedLoops = 0;
  }

  /** That of the seat's holder, which is mostly the same thread as last time. */
  protected final Running running() {
    if (!running.isOfThisThread()) {
      running = Running.ofThread();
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

  protected final Abandoned conflict() {
    return attempt.abandon();
  }

  /** Waits a little for another transaction, and gives up when patience runs out. */
  protected final int pause(int rounds, int patience) {
    if (rounds >= patience) {
      throw conflict();
    }
    check();
    return algorithm.probe().pause(rounds);
  }

  protected final void reach(Step step) {
    if (probed) {
      algorithm.probe().reached(step);
    }
  }
}

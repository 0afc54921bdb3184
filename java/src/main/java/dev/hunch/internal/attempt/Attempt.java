package dev.hunch.internal.attempt;

import dev.hunch.Block;
import dev.hunch.Tx;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds the state of a running body, and is the {@link Tx} that the body receives. One object
 * serves many iterations, and is valid only on the thread that {@link Driver} runs it on.
 *
 * <p>This class has what drivers use: the status, and the effects that wait for the commit.
 * Accessors use its {@link AccessState}, atomic blocks its {@link Scopes}, and rewritten copies its
 * {@link CopyState}.
 */
public final class Attempt extends AccessState implements Tx {
  /**
   * The current attempt of a thread that is in an {@code onCommit} action. It never has an owner,
   * so every access through it is refused.
   */
  static final Attempt IN_ACTION = new Attempt();

  public final Scopes scopes = new Scopes();

  /** Set once, for the attempt of a rewritten copy. */
  public @Nullable CopyState copy;

  /** Set when the kernel must return after this iteration. */
  public boolean attention;

  /** What a {@code Query} has returned, until its caller takes it. */
  public @Nullable Object result;

  /** Whether the body has called {@link #stopAfterThis}. */
  public boolean stopped;

  /** Whether the attempt was abandoned because it must run in place, with no other running. */
  public boolean wantsToBeAlone;

  /** Whether this speculative attempt must be thrown away. */
  boolean doomed;

  boolean irrevocable;

  /** Whether the body started a static initialiser that did something which must not run ahead. */
  boolean metInitialiser;

  // Created on first use, since most loops have neither.
  @Nullable Actions actions;
  private @Nullable AllocationLog allocationLog;

  private final Supervisor supervisor;

  /** Creates the attempt for a body that runs with no other thread in its loop. */
  public Attempt() {
    this(Mode.SEQUENTIAL, null, Supervisor.NONE);
  }

  public Attempt(Mode mode, @Nullable Views views, Supervisor supervisor) {
    super(mode, views);
    this.supervisor = supervisor;
  }

  /** The attempt to use for {@code tx}. Throws if this thread may not use {@code tx} now. */
  public static Attempt of(Tx tx) {
    Attempt attempt = (Attempt) Objects.requireNonNull(tx, "tx");
    return attempt.isOwnedHere() ? attempt : attempt.forkedAttemptOrThrow();
  }

  @Override
  public void stopAfterThis() {
    Attempt self = of(this);
    if (self.scopes.orderedLoops == 0) {
      throw new IllegalStateException("stopAfterThis() needs an ordered loop, but none is running");
    }
    self.stopped = true;
    self.attention = true;
  }

  @Override
  public void onCommit(Runnable action) {
    Attempt self = of(this);
    self.actions().add(Objects.requireNonNull(action, "action"));
    self.attention = true;
  }

  @Override
  public void irrevocable() {
    Attempt self = of(this);
    self.runAlone();
    self.irrevocable = true;
    self.attention = true;
  }

  @Override
  public <X extends Exception> void inOrder(Block<? extends X> first, Block<? extends X> second)
      throws X {
    Objects.requireNonNull(first, "first");
    Objects.requireNonNull(second, "second");
    Attempt self = of(this);
    try {
      self.poll();
      (self.scopes.block == null ? self.supervisor : Supervisor.NONE).inOrder(self, first, second);
    } catch (Throwable thrown) {
      throw Driver.unwrapped(thrown);
    }
  }

  /**
   * Returns once this attempt runs in place and no other is running. A speculative attempt is
   * abandoned instead.
   */
  public void runAlone() {
    if (isSpeculative()) {
      wantsToBeAlone = true;
      throw abandon();
    }
    supervisor.runAlone();
  }

  public @Nullable Object takeResult() {
    Object taken = result;
    result = null;
    return taken;
  }

  public Actions actions() {
    if (actions == null) {
      actions = new Actions();
    }
    return actions;
  }

  /** Whether it has allocated or freed anything that is not yet committed. */
  public boolean hasAllocations() {
    return allocationLog != null && allocationLog.size() > 0;
  }

  public AllocationLog allocationLog() {
    if (allocationLog == null) {
      allocationLog = new AllocationLog();
    }
    return allocationLog;
  }

  /**
   * Takes over the actions, allocations and status of a block forked from this attempt, as if the
   * block had run here.
   */
  public void absorb(Attempt forked) {
    forked.actions().moveTo(actions());
    forked.allocationLog().moveTo(allocationLog());
    stopped |= forked.stopped;
    irrevocable |= forked.irrevocable;
    attention |= forked.attention;
  }

  /** Clears the status and actions that earlier iterations left, and releases their allocations. */
  public void reset() {
    if (copy != null) {
      copy.inOrders = 0;
    }
    attention = false;
    stopped = false;
    doomed = false;
    metInitialiser = false;
    irrevocable = false;
    wantsToBeAlone = false;
    if (actions != null) {
      actions.clear();
    }
    if (allocationLog != null) {
      allocationLog.abortTo(0);
    }
  }

  @Override
  public void poll() {
    if (isSpeculative() && (doomed || !supervisor.isViable())) {
      throw abandon();
    }
  }

  /** Marks this speculative attempt as doomed. The caller must throw the result. */
  public AbortSignal abandon() {
    doomed = true;
    attention = true;
    pollAtNextAccess();
    return AbortSignal.SIGNAL;
  }

  public boolean isIrrevocable() {
    return irrevocable;
  }

  public boolean isStopped() {
    return stopped;
  }

  public boolean isDoomed() {
    return doomed;
  }

  /**
   * Handles a use of this attempt by code that does not own it. A forked block may use the {@code
   * Tx} that it captured, and gets its own attempt. Any other use throws.
   */
  private Attempt forkedAttemptOrThrow() {
    Attempt current = CurrentAttempt.attempt();
    if (current == IN_ACTION) {
      throw new IllegalStateException(
          "An onCommit action may not use Hunch memory, a Tx or a loop;"
              + " read what it needs in the body and capture the values");
    }
    if (current != null && current.supervisor.wasForkedFrom(this)) {
      return current;
    }
    CurrentAttempt.requireInPlace();
    long thread = owner;
    throw thread == NO_OWNER
        ? new IllegalStateException("This Tx is used after the body that it was handed to returned")
        : new WrongThreadException(
            "This Tx belongs to a body on thread #" + thread + " and cannot be shared");
  }
}

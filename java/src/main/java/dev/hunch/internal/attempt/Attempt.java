package dev.hunch.internal.attempt;

import dev.hunch.Block;
import dev.hunch.Tx;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of a body while it runs: the {@link Tx} that it is handed. One object serves many
 * iterations, and is valid only on the thread that {@link Driver} runs it on.
 *
 * <p>This class has what drivers use: its status, and the effects that wait for its commit.
 * Accessors use its {@link AccessState}, atomic blocks its {@link Scopes}, and rewritten copies its
 * {@link CopyState}.
 */
public final class Attempt extends AccessState implements Tx {
  /** What a thread is running during an {@code onCommit} action. It never has an owner. */
  static final Attempt ACTING = new Attempt();

  public final Scopes scopes = new Scopes();

  /** Set once, for the attempt of a rewritten copy. */
  public @Nullable CopyState copy;

  /** Set when the kernel must return after this iteration. */
  public boolean attention;

  /** What a {@code Query} has returned, until its caller takes it. */
  public @Nullable Object result;

  public boolean stopped;
  public boolean wantsToBeAlone;

  boolean doomed;
  boolean irrevocable;
  boolean metInitialiser;

  // Made on first use, since most loops have neither.
  @Nullable Actions actions;
  private @Nullable AllocationLog allocationLog;

  private final Supervisor supervisor;

  /** For a body that has the loop to itself. */
  public Attempt() {
    this(Mode.SEQUENTIAL, null, Supervisor.NONE);
  }

  public Attempt(Mode mode, @Nullable Views views, Supervisor supervisor) {
    super(mode, views);
    this.supervisor = supervisor;
  }

  /** The attempt that {@code tx} stands for, if this thread may use it now. */
  public static Attempt of(Tx tx) {
    Attempt attempt = (Attempt) Objects.requireNonNull(tx, "tx");
    return attempt.isOwnedHere() ? attempt : attempt.standIn();
  }

  @Override
  public void stopAfterThis() {
    Attempt self = of(this);
    if (self.scopes.orderedLoops == 0) {
      throw new IllegalStateException("stopAfterThis() needs an ordered loop, and there is none");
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

  /** Returns once this attempt is in place and no other runs; a speculative one is abandoned. */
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

  /** Takes over what a block forked from this attempt has left to do, as if it had run here. */
  public void absorb(Attempt forked) {
    forked.actions().moveTo(actions());
    forked.allocationLog().moveTo(allocationLog());
    stopped |= forked.stopped;
    irrevocable |= forked.irrevocable;
    attention |= forked.attention;
  }

  /** Forgets all that earlier iterations left here, and gives back their allocations. */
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

  /** Dooms this speculative attempt. Throw the result. */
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

  /** A forked block may use the {@code Tx} that it captured; any other stray use is refused. */
  private Attempt standIn() {
    Attempt running = CurrentAttempt.attempt();
    if (running == ACTING) {
      throw new IllegalStateException(
          "An onCommit action may not use Hunch memory, a Tx or a loop;"
              + " read what it needs in the body and capture the values");
    }
    if (running != null && running.supervisor.wasForkedFrom(this)) {
      return running;
    }
    CurrentAttempt.requireInPlace();
    long thread = owner;
    throw thread == NO_OWNER
        ? new IllegalStateException("This Tx is used after the body that it was handed to returned")
        : new WrongThreadException(
            "This Tx belongs to a body on thread #" + thread + " and cannot be shared");
  }
}

package dev.hunch.internal.tx;

import dev.hunch.Tx;
import dev.hunch.internal.memory.Region;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of a body while it runs: the {@link Tx} that it is handed. One object serves many
 * iterations, and is valid only on the thread that is inside {@link #run}.
 *
 * <p>The public fields are there for specialised code.
 */
public final class Attempt implements Tx {
  private static final int ACCESSES_PER_POLL = 1024;
  private static final @Nullable View[] NO_SEATS = new View[Region.SEATS];

  /**
   * The thread in the body, which alone writes it, plainly. Any other thread may see a stale value,
   * but never itself.
   */
  public @Nullable Thread owner;

  /** Set when the kernel must return after this iteration. */
  public boolean attention;

  public final @Nullable View[] seats;

  private final Mode mode;
  private final @Nullable Views views;
  private final Supervisor supervisor;
  private @Nullable Actions actions;
  private int accessesToPoll = ACCESSES_PER_POLL;
  private boolean stopped;
  private boolean doomed;
  private boolean irrevocable;
  private boolean acting;
  private boolean actionsSuppressed;

  /** For a body that has the loop to itself. */
  public Attempt() {
    this(Mode.SEQUENTIAL, null, Supervisor.NONE);
  }

  public Attempt(Mode mode, @Nullable Views views, Supervisor supervisor) {
    this.mode = mode;
    this.views = views;
    this.seats = views == null ? NO_SEATS : views.seats;
    this.supervisor = supervisor;
  }

  /** The attempt behind {@code tx}, if this thread may use it now. */
  public static Attempt of(Tx tx) {
    Attempt attempt = (Attempt) Objects.requireNonNull(tx, "tx");
    if (attempt.owner != Thread.currentThread()) {
      throw attempt.misuse();
    }
    return attempt;
  }

  /** The attempt that this thread is running, or null outside a body. */
  public static @Nullable Attempt current() {
    Attempt attempt = Running.attempt();
    return attempt == null ? null : of(attempt);
  }

  /** This thread's view of a region, inside a body or not. */
  public static View currentView(Region region) {
    Attempt attempt = current();
    return attempt == null ? PlainView.ANY : attempt.view(region);
  }

  public View view(Region region) {
    Views tracked = views;
    if (tracked == null) {
      return PlainView.ANY;
    }
    if (--accessesToPoll < 0) {
      poll();
      accessesToPoll = ACCESSES_PER_POLL;
    }
    return tracked.of(region);
  }

  @Override
  public void stopAfterThis() {
    of(this).stopped = true;
    attention = true;
  }

  @Override
  public void onCommit(Runnable action) {
    Objects.requireNonNull(action, "action");
    if (!of(this).actionsSuppressed) {
      if (actions == null) {
        actions = new Actions();
      }
      actions.add(action);
      attention = true;
    }
  }

  @Override
  public void irrevocable() {
    of(this).runAlone();
    irrevocable = true;
    attention = true;
  }

  /** Returns once this attempt is in place and no other thread is in the body. */
  public void runAlone() {
    if (isSpeculative()) {
      throw abandon();
    }
    supervisor.runAlone();
  }

  /**
   * Runs iterations on this thread until {@code to} or a stop.
   *
   * @return the first iteration not run
   */
  public long run(Kernels kernels, Object body, long from, long to) throws Throwable {
    Running running = Running.ofThread();
    Attempt outer = running.switchTo(this);
    owner = Thread.currentThread();
    try {
      Kernel kernel = kernels.of(mode);
      long next = from;
      while (next < to && !stopped) {
        next = kernel.run(body, this, next, to);
        if (attention) {
          endIteration(next - 1);
        }
      }
      return next;
    } catch (Throwable thrown) {
      endThrowingIteration(thrown);
      throw thrown;
    } finally {
      owner = null;
      running.switchTo(outer);
    }
  }

  /** Runs a loop that a body has called, as part of that body's iteration. */
  public void runNested(Kernels kernels, Object body, long from, long to, Tally tally)
      throws Throwable {
    boolean outerStopped = stopped;
    stopped = false;
    try {
      long next = from;
      while (next < to && !stopped) {
        poll();
        next = kernels.of(mode).run(body, this, next, stripEnd(next, to));
      }
      tally.iterations = next - from;
      tally.stoppedEarly = stopped;
    } finally {
      stopped = outerStopped;
    }
  }

  /** Stale bounds can make a nested loop endless, so it goes by strips with a poll between. */
  private static long stripEnd(long from, long to) {
    return Long.compareUnsigned(to - from, ACCESSES_PER_POLL) > 0 ? from + ACCESSES_PER_POLL : to;
  }

  private void endIteration(long iteration) {
    if (doomed) {
      throw Abandoned.SIGNAL;
    }
    attention = false;
    irrevocable = false;
    if (actions != null) {
      actions.endIteration(iteration);
      if (!isSpeculative()) {
        runActions();
      }
    }
  }

  /** What a throwing iteration did in place stands, and so do its actions. */
  @SuppressWarnings("ReferenceEquality") // An exception cannot suppress itself.
  private void endThrowingIteration(Throwable thrown) {
    if (isSpeculative()) {
      doomed = true;
      return;
    }
    try {
      runActions();
    } catch (Throwable fromAction) {
      if (fromAction != thrown) {
        thrown.addSuppressed(fromAction);
      }
    }
  }

  /** Runs the actions registered so far, with Hunch memory closed to them. */
  public void runActions() {
    if (actions == null || actions.isEmpty()) {
      return;
    }
    Running running = Running.ofThread();
    Attempt outer = running.switchTo(this);
    Thread bodyThread = owner;
    owner = null;
    acting = true;
    try {
      actions.run();
    } finally {
      acting = false;
      owner = bodyThread;
      running.switchTo(outer);
    }
  }

  /** The iteration whose action made {@link #runActions} throw. */
  public long iterationOfFailedAction() {
    return Objects.requireNonNull(actions).lastStarted();
  }

  /** For running again iterations whose actions have already run. */
  public void suppressActions() {
    actionsSuppressed = true;
  }

  /** Forgets all that earlier iterations left here. */
  public void reset() {
    attention = false;
    stopped = false;
    doomed = false;
    if (actions != null) {
      actions.clear();
    }
  }

  void poll() {
    if (isSpeculative() && (doomed || !supervisor.isViable())) {
      throw abandon();
    }
  }

  /** Dooms this speculative attempt. Throw the result. */
  public Abandoned abandon() {
    doomed = true;
    attention = true;
    accessesToPoll = 0;
    return Abandoned.SIGNAL;
  }

  public boolean isSpeculative() {
    return mode == Mode.AHEAD;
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

  private RuntimeException misuse() {
    Attempt running = Running.attempt();
    if (running != null && running.acting) {
      return new IllegalStateException(
          "An onCommit action may not use Hunch memory, a Tx or a loop;"
              + " read what it needs in the body and capture the values");
    }
    Thread thread = owner;
    return thread == null
        ? new IllegalStateException("This Tx is used after the body that it was handed to returned")
        : new WrongThreadException(
            "This Tx belongs to a body on thread " + thread.getName() + " and cannot be shared");
  }
}

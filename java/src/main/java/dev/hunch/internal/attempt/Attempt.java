package dev.hunch.internal.attempt;

import dev.hunch.Block;
import dev.hunch.Tx;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.memory.Regions;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of a body while it runs: the {@link Tx} that it is handed. One object serves many
 * iterations, and is valid only on the thread that {@link Driver} runs it on.
 *
 * <p>The public fields are there for specialised code.
 */
public final class Attempt implements Tx {
  private static final int ACCESSES_PER_POLL = 1024;

  /** The id of no thread. */
  static final long NO_OWNER = 0;

  /** What a thread is running during an {@code onCommit} action. It never has an owner. */
  static final Attempt ACTING = new Attempt();

  /**
   * The id of the thread in the body, which alone writes it, plainly. Any other thread may see a
   * stale value, but never its own.
   */
  public long owner = NO_OWNER;

  /** Set when the kernel must return after this iteration. */
  public boolean attention;

  /** Where the views are; null if memory is reached as it is. */
  public @Nullable View @Nullable [] seats;

  /** What a {@code Query} has returned, until its caller takes it. */
  public @Nullable Object result;

  /** The views of the atomic block that is running, or null outside one. */
  public @Nullable Views block;

  /** Kept for the next atomic block that is called in this attempt. */
  public @Nullable Views spareBlock;

  /** How many ordered loops enclose the code that is running. */
  public int orderedLoops = 1;

  /** How many calls of {@code inOrder} a rewritten copy has made with it. */
  public long copiedInOrders;

  public boolean stopped;
  public boolean wantsToBeAlone;

  /** The object of each {@code Scratch}; null if those of the thread serve. */
  public @Nullable Map<Object, Object> scratch;

  Mode mode;
  boolean doomed;
  boolean irrevocable;
  boolean metInitialiser;

  // Made on first use, since most loops have neither.
  @Nullable Actions actions;
  private @Nullable Ledger ledger;

  private final Supervisor supervisor;
  private @Nullable Views views;
  private int accessesToPoll = ACCESSES_PER_POLL;

  /** For a body that has the loop to itself. */
  public Attempt() {
    this(Mode.SEQUENTIAL, null, Supervisor.NONE);
  }

  public Attempt(Mode mode, @Nullable Views views, Supervisor supervisor) {
    this.mode = mode;
    this.supervisor = supervisor;
    use(mode, views);
  }

  /** Changes the way memory is reached, even in the middle of a body. */
  public void use(Mode newMode, @Nullable Views newViews) {
    mode = newMode;
    views = newViews;
    seats = newViews == null ? null : newViews.seats;
  }

  public Mode mode() {
    return mode;
  }

  /** Null if memory is reached as it is. */
  public @Nullable Views views() {
    return views;
  }

  /** The attempt that {@code tx} stands for, if this thread may use it now. */
  public static Attempt of(Tx tx) {
    Attempt attempt = (Attempt) Objects.requireNonNull(tx, "tx");
    return attempt.isOwnedHere() ? attempt : attempt.standIn();
  }

  /**
   * The attempt that this thread is running, or null outside a body; an initialiser that one has
   * set off is outside.
   */
  public static @Nullable Attempt current() {
    Attempt attempt = Running.attempt();
    return attempt == null || (attempt.metInitialiser && Initialisers.isRunningForBody())
        ? null
        : of(attempt);
  }

  /** This thread's view of a region for an accessor without a {@code Tx}, in a body or not. */
  public static View currentView(Region region) {
    Attempt attempt = current();
    return attempt == null ? Outside.viewOf(region) : attempt.view(region);
  }

  /** The same, for reads that an atomic block is not to depend on. */
  public static View untrackedView(Region region) {
    Attempt attempt = current();
    View view = currentView(region);
    return attempt == null || attempt.orderedLoops > 0 || Outside.isIsolated()
        ? view
        : view.untracked();
  }

  public View view(Region region) {
    if (mode == Mode.AHEAD && --accessesToPoll < 0) {
      poll();
      accessesToPoll = ACCESSES_PER_POLL;
    }
    Views tracked = views;
    return tracked == null ? PlainView.ANY : tracked.of(region);
  }

  @Override
  public void stopAfterThis() {
    Attempt self = of(this);
    if (self.orderedLoops == 0) {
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
      (self.block == null ? self.supervisor : Supervisor.NONE).inOrder(self, first, second);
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
  public boolean hasLedger() {
    return ledger != null && ledger.size() > 0;
  }

  public Ledger ledger() {
    if (ledger == null) {
      ledger = new Ledger();
    }
    return ledger;
  }

  /** Takes over what a block forked from this attempt has left to do, as if it had run here. */
  public void absorb(Attempt forked) {
    forked.actions().moveTo(actions());
    forked.ledger().moveTo(ledger());
    stopped |= forked.stopped;
    irrevocable |= forked.irrevocable;
    attention |= forked.attention;
  }

  /** Forgets all that earlier iterations left here, and gives back their allocations. */
  public void reset() {
    copiedInOrders = 0;
    attention = false;
    stopped = false;
    doomed = false;
    metInitialiser = false;
    irrevocable = false;
    wantsToBeAlone = false;
    if (actions != null) {
      actions.clear();
    }
    if (ledger != null) {
      ledger.abortTo(0);
    }
  }

  /** Abandons a speculative attempt that can no longer be kept. */
  public void poll() {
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

  /** The segment of a Hunch array, if this thread may write that as it is; otherwise null. */
  public static @Nullable MemorySegment offHeapInPlace(@Nullable Object array, @Nullable Tx tx) {
    if (array == null
        || !(tx instanceof Attempt attempt)
        || attempt.seats != null
        || !attempt.isOwnedHere()) {
      return null;
    }
    Region region = Regions.of(array);
    return region.heapBase == null && !region.readOnly ? region.segment : null;
  }

  public boolean isOwnedHere() {
    return owner == Thread.currentThread().threadId();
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

  /** A forked block may use the {@code Tx} that it captured; any other stray use is refused. */
  private Attempt standIn() {
    Attempt running = Running.attempt();
    if (running == ACTING) {
      throw new IllegalStateException(
          "An onCommit action may not use Hunch memory, a Tx or a loop;"
              + " read what it needs in the body and capture the values");
    }
    if (running != null && running.supervisor.wasForkedFrom(this)) {
      return running;
    }
    Running.requireInPlace();
    long thread = owner;
    throw thread == NO_OWNER
        ? new IllegalStateException("This Tx is used after the body that it was handed to returned")
        : new WrongThreadException(
            "This Tx belongs to a body on thread #" + thread + " and cannot be shared");
  }
}

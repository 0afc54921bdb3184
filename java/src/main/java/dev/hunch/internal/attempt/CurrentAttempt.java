package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The attempt that a thread is running, for code that is not handed a {@code Tx}. */
public final class CurrentAttempt {
  /**
   * What a thread keeps is all of the JDK's classes, so that a thread which outlives Hunch's class
   * loader does not hold that. During a body, the frame that began it holds this object.
   */
  private static final ThreadLocal<@Nullable Object @Nullable []> OF_THREAD = new ThreadLocal<>();

  /**
   * The same for platform threads. A pool may erase thread-locals between tasks, as the common one
   * does, while a transaction still holds the thread's object. Guarded by its own lock.
   */
  private static final Map<Thread, @Nullable Object[]> OF_PLATFORM_THREAD = new WeakHashMap<>();

  private static final int SELF = 0;
  private static final int SCRATCH_ERA = 1;

  private final long threadId = Thread.currentThread().threadId();
  private final int count = BusyThreads.takeCount();

  /** It stays after its body: storing a reference costs a short block a memory fence. */
  private @Nullable Attempt attempt;

  private boolean isInBody;

  private CurrentAttempt() {}

  /** Scratch objects that were made in another era are not reused. */
  public static Object scratchEra() {
    @Nullable Object[] state = stateOfThread();
    Object era = state[SCRATCH_ERA];
    if (era == null) {
      era = new Object();
      state[SCRATCH_ERA] = era;
    }
    return era;
  }

  public static void discardScratch() {
    stateOfThread()[SCRATCH_ERA] = null;
  }

  public static @Nullable Attempt attempt() {
    return BusyThreads.mayIncludeThis() ? ofThread().current() : null;
  }

  private @Nullable Attempt current() {
    return isInBody ? attempt : null;
  }

  /**
   * The attempt that this thread is running, or null outside a body; an initialiser that one has
   * set off is outside.
   */
  public static @Nullable Attempt inBody() {
    Attempt attempt = attempt();
    return attempt == null || (attempt.metInitialiser && Initialisers.isRunningForBody())
        ? null
        : Attempt.of(attempt);
  }

  /** This thread's view of an array for an accessor without a {@code Tx}, in a body or not. */
  public static View viewOf(ArrayData data) {
    Attempt attempt = inBody();
    return attempt == null ? OutsideAccess.viewOf(data) : attempt.view(data);
  }

  /** The same, for reads that an atomic block is not to depend on. */
  public static View untrackedViewOf(ArrayData data) {
    Attempt attempt = inBody();
    View view = viewOf(data);
    return attempt == null || attempt.scopes.orderedLoops > 0 || OutsideAccess.isIsolated()
        ? view
        : view.untracked();
  }

  /** Whether this thread is running ahead, perhaps on a stack that a wrong guess has filled. */
  public static boolean isSpeculative() {
    Attempt attempt = attempt();
    return attempt != null && attempt.isSpeculative();
  }

  /** Dooms the speculative attempt of this thread. Throw the result. */
  public static AbortSignal abandon() {
    Attempt attempt = attempt();
    return attempt == null ? AbortSignal.SIGNAL : attempt.abandon();
  }

  /** Called by specialised code on back edges and recursion, which stale data can make endless. */
  public static void poll() {
    Attempt attempt = attempt();
    if (attempt != null) {
      attempt.poll();
    }
  }

  /** Makes sure that what follows does not run speculatively. */
  public static void requireInPlace() {
    Attempt attempt = attempt();
    if (attempt != null && attempt.isSpeculative()) {
      AbortSignal signal = attempt.abandon();
      attempt.wantsToBeAlone = true;
      // Unwinding through an initialiser would break its class for good. It runs once anyway.
      attempt.metInitialiser = Initialisers.isRunningForBody();
      if (!attempt.metInitialiser) {
        throw signal;
      }
    }
  }

  public static CurrentAttempt ofThread() {
    @Nullable Object[] state = stateOfThread();
    Object running = state[SELF] instanceof WeakReference<?> self ? self.get() : null;
    if (running == null) {
      running = new CurrentAttempt();
      state[SELF] = new WeakReference<>(running);
    }
    return (CurrentAttempt) running;
  }

  public boolean isOfThisThread() {
    return threadId == Thread.currentThread().threadId();
  }

  private static @Nullable Object[] stateOfThread() {
    @Nullable Object[] state = OF_THREAD.get();
    if (state == null) {
      state = restoreState();
      OF_THREAD.set(state);
    }
    return state;
  }

  private static @Nullable Object[] restoreState() {
    @Nullable Object[] fresh = new Object[SCRATCH_ERA + 1];
    if (Thread.currentThread().isVirtual()) {
      return fresh;
    }
    synchronized (OF_PLATFORM_THREAD) {
      @Nullable Object[] erased = OF_PLATFORM_THREAD.putIfAbsent(Thread.currentThread(), fresh);
      return erased != null ? erased : fresh;
    }
  }

  /**
   * Makes {@code next} the only attempt that this thread may use, and returns the one that it
   * replaces. Switch back through the same object, which keeps it alive until then.
   */
  public @Nullable Attempt switchTo(@Nullable Attempt next) {
    Attempt previous = current();
    if (isInBody != (next != null)) {
      BusyThreads.set(count, next != null);
      isInBody = next != null;
    }
    if (previous != null && previous != Attempt.ACTING) {
      previous.owner = Attempt.NO_OWNER;
    }
    if (next != null && next != Attempt.ACTING) {
      next.owner = threadId;
    }
    if (next != null && next != attempt) {
      attempt = next;
    }
    return previous;
  }
}

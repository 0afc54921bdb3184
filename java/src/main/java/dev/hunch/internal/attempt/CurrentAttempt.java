package dev.hunch.internal.attempt;

import dev.hunch.internal.memory.ArrayData;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the attempt that a thread is running, for code that is not handed a {@code Tx}. Each
 * thread has its own instance.
 */
public final class CurrentAttempt {
  /**
   * Each thread's state: a weak reference to its instance, and its scratch era. It consists only of
   * JDK classes, so that a thread which outlives Hunch's class loader does not keep the loader
   * alive. During a body, the frame that started the body holds the instance strongly.
   */
  private static final ThreadLocal<@Nullable Object @Nullable []> OF_THREAD = new ThreadLocal<>();

  /**
   * A second reference to the state of each platform thread. A pool may erase thread-locals between
   * tasks, as the common pool does, while a transaction still holds the thread's instance. Guarded
   * by its own lock.
   */
  private static final Map<Thread, @Nullable Object[]> OF_PLATFORM_THREAD = new WeakHashMap<>();

  private static final int SELF = 0;
  private static final int SCRATCH_ERA = 1;

  private final long threadId = Thread.currentThread().threadId();
  private final int countIndex = BusyThreads.takeCount();

  /**
   * The current or last attempt. It is not cleared after a body, because storing a reference costs
   * a short block a memory fence.
   */
  private @Nullable Attempt attempt;

  private boolean isInBody;

  private CurrentAttempt() {}

  /**
   * A token that {@link #discardScratch} replaces. A scratch object is reused only under the token
   * that it was created with.
   */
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
   * The attempt that this thread is running, or null outside a body. A static initialiser that the
   * body has triggered counts as outside.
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

  /** As {@link #viewOf}, for reads that must not make an atomic block conflict. */
  public static View untrackedViewOf(ArrayData data) {
    Attempt attempt = inBody();
    View view = viewOf(data);
    return attempt == null || attempt.scopes.orderedLoops > 0 || OutsideAccess.isIsolated()
        ? view
        : view.untracked();
  }

  /**
   * Whether this thread is running ahead. If so, stale data may have driven its stack almost to
   * overflow.
   */
  public static boolean isSpeculative() {
    Attempt attempt = attempt();
    return attempt != null && attempt.isSpeculative();
  }

  /** Dooms the speculative attempt of this thread. The caller must throw the result. */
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
      // Throwing through a static initialiser would leave its class unusable for good. The
      // initialiser runs only once anyway, so it may finish.
      attempt.metInitialiser = Initialisers.isRunningForBody();
      if (!attempt.metInitialiser) {
        throw signal;
      }
    }
  }

  public static CurrentAttempt ofThread() {
    @Nullable Object[] state = stateOfThread();
    Object current = state[SELF] instanceof WeakReference<?> self ? self.get() : null;
    if (current == null) {
      current = new CurrentAttempt();
      state[SELF] = new WeakReference<>(current);
    }
    return (CurrentAttempt) current;
  }

  public boolean isInBody() {
    return isInBody;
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
   * replaces. Switch back through the same instance: holding it keeps it from being collected until
   * then.
   */
  public @Nullable Attempt switchTo(@Nullable Attempt next) {
    Attempt previous = current();
    if (isInBody != (next != null)) {
      BusyThreads.set(countIndex, next != null);
      isInBody = next != null;
    }
    if (previous != null && previous != Attempt.IN_ACTION) {
      previous.owner = Attempt.NO_OWNER;
    }
    if (next != null && next != Attempt.IN_ACTION) {
      next.owner = threadId;
    }
    if (next != null && next != attempt) {
      attempt = next;
    }
    return previous;
  }
}

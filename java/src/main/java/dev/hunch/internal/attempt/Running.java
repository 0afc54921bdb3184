package dev.hunch.internal.attempt;

import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/** The attempt that a thread is running, for code that is not handed a {@code Tx}. */
public final class Running {
  private static final int STRIPES = 256;
  private static final int INTS_PER_LINE = 16;

  /**
   * How many threads of each stripe are in a body. Every thread adds itself atomically and reads
   * plainly: it needs to see only its own count. A zero spares the thread-local look-up.
   */
  private static final AtomicIntegerArray BUSY = new AtomicIntegerArray(STRIPES * INTS_PER_LINE);

  /**
   * What a thread keeps. Outside a body it is all of the JDK's classes, so a thread that outlives
   * Hunch's class loader does not hold that.
   */
  private static final ThreadLocal<@Nullable Object @Nullable []> OF_THREAD = new ThreadLocal<>();

  private static final int ATTEMPT = 0;
  private static final int SCRATCH_ERA = 1;

  private Running() {}

  /** Scratch objects that were made in another era are not reused. */
  public static Object scratchEra() {
    @Nullable Object[] state = ofThread();
    Object era = state[SCRATCH_ERA];
    if (era == null) {
      era = new Object();
      state[SCRATCH_ERA] = era;
    }
    return era;
  }

  public static void discardScratch() {
    ofThread()[SCRATCH_ERA] = null;
  }

  public static @Nullable Attempt attempt() {
    return BUSY.getPlain(stripe()) == 0 ? null : (Attempt) ofThread()[ATTEMPT];
  }

  /** Whether this thread is running ahead, perhaps on a stack that a wrong guess has filled. */
  public static boolean isSpeculative() {
    Attempt attempt = attempt();
    return attempt != null && attempt.isSpeculative();
  }

  /** Dooms the speculative attempt of this thread. Throw the result. */
  public static Abandoned abandon() {
    Attempt attempt = attempt();
    return attempt == null ? Abandoned.SIGNAL : attempt.abandon();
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
      Abandoned signal = attempt.abandon();
      attempt.wantsToBeAlone = true;
      // Unwinding through an initialiser would break its class for good. It runs once anyway.
      attempt.metInitialiser = Initialisers.isRunningForBody();
      if (!attempt.metInitialiser) {
        throw signal;
      }
    }
  }

  private static @Nullable Object[] ofThread() {
    @Nullable Object[] state = OF_THREAD.get();
    if (state == null) {
      state = new Object[SCRATCH_ERA + 1];
      OF_THREAD.set(state);
    }
    return state;
  }

  /**
   * Makes {@code next} the only attempt that this thread may use, and returns the one that it
   * replaces.
   */
  public static @Nullable Attempt switchTo(@Nullable Attempt next) {
    @Nullable Object[] state = ofThread();
    Attempt previous = (Attempt) state[ATTEMPT];
    if ((previous == null) != (next == null)) {
      BUSY.getAndAdd(stripe(), next == null ? -1 : 1);
    }
    if (previous != null && previous != Attempt.ACTING) {
      previous.owner = null;
    }
    if (next != null && next != Attempt.ACTING) {
      next.owner = Thread.currentThread();
    }
    state[ATTEMPT] = next;
    return previous;
  }

  private static int stripe() {
    return ((int) Thread.currentThread().threadId() & (STRIPES - 1)) * INTS_PER_LINE;
  }
}

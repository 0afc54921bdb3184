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

  private static final ThreadLocal<@Nullable Running> OF_THREAD = new ThreadLocal<>();

  private @Nullable Attempt attempt;

  /** Scratch objects that were made in an earlier era are not reused. */
  private long scratchEra;

  private Running() {}

  public static long scratchEra() {
    return ofThread().scratchEra;
  }

  public static void discardScratchOfThread() {
    ofThread().discardScratch();
  }

  void discardScratch() {
    scratchEra++;
  }

  public static @Nullable Attempt attempt() {
    return BUSY.getPlain(stripe()) == 0 ? null : ofThread().attempt;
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

  /** Sets the attempt of this thread; null ends it. */
  public static void set(@Nullable Attempt attempt) {
    var _ = ofThread().switchTo(attempt);
  }

  static Running ofThread() {
    Running running = OF_THREAD.get();
    if (running == null) {
      running = new Running();
      OF_THREAD.set(running);
    }
    return running;
  }

  /**
   * Makes {@code next} the only attempt that this thread may use, and returns the one that it
   * replaces.
   */
  @Nullable Attempt switchTo(@Nullable Attempt next) {
    Attempt previous = attempt;
    if ((previous == null) != (next == null)) {
      BUSY.getAndAdd(stripe(), next == null ? -1 : 1);
    }
    if (previous != null && previous != Attempt.ACTING) {
      previous.owner = null;
    }
    if (next != null && next != Attempt.ACTING) {
      next.owner = Thread.currentThread();
    }
    attempt = next;
    return previous;
  }

  private static int stripe() {
    return ((int) Thread.currentThread().threadId() & (STRIPES - 1)) * INTS_PER_LINE;
  }
}

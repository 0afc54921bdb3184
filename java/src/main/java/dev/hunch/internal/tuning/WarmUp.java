package dev.hunch.internal.tuning;

/**
 * Estimates whether the JIT has compiled the code that runs ahead. That code starts out
 * interpreted, a hundred times too slow, so after a lost probe it would never run enough to be
 * compiled. Guarded by the lock of its {@link Governor}.
 */
public final class WarmUp {
  // HotSpot optimises a method after some thousands of calls, or fewer with many loop trips.
  private static final long CALLS_AHEAD = 5_000;
  private static final long NANOS_AHEAD = 80_000_000;
  private static final int ITERATIONS_PER_CALL = 64;

  /** What a round of partitions counts for. The body is warm, but the scheduler is not. */
  public static final long ROUND = CALLS_AHEAD / 32;

  /**
   * The warm-up also ends after this long, since long iterations or busy workers may never make
   * enough calls.
   */
  private static final long MOST_NANOS = 1_500_000_000;

  /** In a call shorter than this, the scheduler's cost for each call decides which way wins. */
  private static final long BRIEF_NANOS = 1_500_000;

  private static final long BRIEF_CALLS = 4_000;

  private long briefCalls;
  private long callsAhead;
  private long parallelNanos;

  /** What one call of a kernel counts for. */
  public static long weigh(long iterations) {
    return 1 + iterations / ITERATIONS_PER_CALL;
  }

  /** What running time counts for, since a body with long loops is compiled after few calls. */
  public static long weighTime(long nanos) {
    return nanos * CALLS_AHEAD / NANOS_AHEAD;
  }

  void ranAhead(long weight) {
    callsAhead += weight;
  }

  void ranInParallel(long nanos) {
    parallelNanos += nanos;
  }

  void ranWholeCall(long nanos) {
    if (nanos < BRIEF_NANOS) {
      briefCalls++;
    }
  }

  /** Whether the scheduler, too, has run enough to be compiled, if that matters to this body. */
  boolean isOverForScheduler() {
    return briefCalls == 0 || briefCalls > BRIEF_CALLS || parallelNanos > MOST_NANOS;
  }

  boolean isOver() {
    return callsAhead > CALLS_AHEAD || parallelNanos > MOST_NANOS;
  }
}

package dev.hunch.internal.loop;

/**
 * Tells whether the JIT has had its chance at a body. Each copy of a body starts out interpreted, a
 * hundred times too slow, so whichever way lost first would never run enough to be compiled.
 * Guarded by the lock of its {@link Governor}.
 */
final class WarmUp {
  // HotSpot optimises a method after some thousands of calls, or fewer with many loop trips.
  private static final long CALLS_AHEAD = 5_000;
  private static final long SEQUENTIAL_CALLS = 1_500;
  private static final int ITERATIONS_PER_CALL = 64;

  /** Some bodies never get that far: their iterations are long, or no worker is free. */
  private static final long MOST_NANOS = 1_500_000_000;

  private long callsAhead;
  private long sequentialCalls;
  private long parallelNanos;
  private long sequentialNanos;

  /** What one call of a kernel counts for. */
  static long weigh(long iterations) {
    return 1 + iterations / ITERATIONS_PER_CALL;
  }

  void ranAhead(long weight) {
    callsAhead += weight;
  }

  void ran(boolean inParallel, long nanos) {
    if (inParallel) {
      parallelNanos += nanos;
    } else if (parallelNanos > 0) {
      // Before the first episode it was not yet the copy that ran.
      sequentialCalls++;
      sequentialNanos += nanos;
    }
  }

  boolean isOver() {
    return (callsAhead > CALLS_AHEAD || parallelNanos > MOST_NANOS)
        && (sequentialCalls > SEQUENTIAL_CALLS || sequentialNanos > MOST_NANOS);
  }
}

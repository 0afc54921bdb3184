package dev.hunch.internal.threads;

import java.util.concurrent.atomic.AtomicInteger;

/** Work that pool threads may join while it is open. Thread-safe. */
public abstract class Job {
  private static final int CLOSED = Integer.MIN_VALUE;

  private final int ranks;

  /**
   * How many threads are inside, plus {@link #CLOSED}. Updated atomically by each of them; leaving
   * publishes what the thread did to whoever waits in {@link #awaitOnly}.
   */
  private final AtomicInteger state = new AtomicInteger(1);

  /** Set by the first worker to enter, and cleared by the caller before it reopens; volatile. */
  private volatile boolean wasEntered;

  /** The thread that makes a job is inside it from the start, in one of the {@code ranks}. */
  public Job(int ranks) {
    this.ranks = ranks;
  }

  /**
   * Runs on each thread that has entered, until there is nothing left for it. Never throws.
   *
   * @param rank the thread's number in its pool, from 1; it is 0 for the job's caller
   */
  public abstract void work(int rank);

  /**
   * Reuses a job that all threads have left: publishes what its caller has written, and lets
   * workers in.
   */
  protected final void reopen() {
    if (wasEntered) {
      wasEntered = false;
    }
    state.set(1);
  }

  public final boolean hasRoom() {
    int inside = state.get();
    return inside >= 0 && inside < ranks;
  }

  public final boolean tryEnter() {
    for (int inside = state.get(); inside >= 0 && inside < ranks; inside = state.get()) {
      if (state.compareAndSet(inside, inside + 1)) {
        wasEntered = true;
        return true;
      }
    }
    return false;
  }

  final boolean wasEntered() {
    return wasEntered;
  }

  public final int threadsInside() {
    return state.get() & ~CLOSED;
  }

  public final void leave() {
    state.decrementAndGet();
  }

  public final void close() {
    for (int inside = state.get(); inside >= 0; inside = state.get()) {
      state.compareAndSet(inside, inside | CLOSED);
    }
  }

  public final boolean isClosed() {
    return state.get() < 0;
  }

  /** Waits, once the job is closed, until only {@code threads} are left inside. */
  public final void awaitOnly(int threads) {
    for (int rounds = 0; state.get() != (CLOSED | threads); ) {
      rounds = Backoff.pause(rounds);
    }
  }
}

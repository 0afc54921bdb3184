package dev.hunch.internal.threads;

import java.util.concurrent.atomic.AtomicInteger;

/** Work that pool threads may join while it is open. Thread-safe. */
public abstract class Job {
  private static final int CLOSED = Integer.MIN_VALUE;

  private final int seats;

  /**
   * How many threads are inside, plus {@link #CLOSED}. Updated atomically by each of them; leaving
   * publishes what the thread did to whoever waits in {@link #awaitOnly}.
   */
  private final AtomicInteger state = new AtomicInteger(1);

  /** The thread that makes a job is inside it from the start, in one of the {@code seats}. */
  public Job(int seats) {
    this.seats = seats;
  }

  /**
   * Runs on each thread that has entered, until there is nothing left for it. Never throws.
   *
   * @param seat the thread's number in its pool, from 1; it is 0 for the job's caller
   */
  public abstract void work(int seat);

  /** For a job that all have left: publishes what its caller has written, and lets workers in. */
  protected final void reopen() {
    state.set(1);
  }

  public final boolean hasRoom() {
    int inside = state.get();
    return inside >= 0 && inside < seats;
  }

  public final boolean tryEnter() {
    for (int inside = state.get(); inside >= 0 && inside < seats; inside = state.get()) {
      if (state.compareAndSet(inside, inside + 1)) {
        return true;
      }
    }
    return false;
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
      rounds = Idle.pause(rounds);
    }
  }
}

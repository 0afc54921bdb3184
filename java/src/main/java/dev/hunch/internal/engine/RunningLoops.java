package dev.hunch.internal.engine;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.threads.Backoff;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the loops that are running on one instance, for {@code close} and {@code progressOf}.
 * Thread-safe.
 */
public final class RunningLoops {
  private static final int CLOSED = Integer.MIN_VALUE;

  /** The number of loops running, plus {@link #CLOSED}. Updated atomically by their callers. */
  private final AtomicInteger state = new AtomicInteger();

  /** How many loops each thread is inside, since a plain body may call another loop. */
  @SuppressWarnings("ThreadLocalUsage") // Each instance needs its own.
  private final ThreadLocal<int @Nullable []> depths = new ThreadLocal<>();

  /**
   * The calls that are long enough to report their progress, oldest first. Guarded by its own lock.
   */
  private final List<Progress> watched = new ArrayList<>();

  /** False for the shared instance, whose loops need not be counted. */
  public final boolean closeable;

  public RunningLoops(boolean closeable) {
    this.closeable = closeable;
  }

  /** Lets other threads follow the calling thread's loop, until {@link #unwatch}. */
  public void watch(Progress progress) {
    synchronized (watched) {
      progress.caller = Thread.currentThread();
      watched.add(progress);
    }
  }

  public void unwatch(Progress progress) {
    synchronized (watched) {
      watched.remove(watched.lastIndexOf(progress));
      progress.caller = null;
    }
  }

  /** The iterations that the loop called by a thread has completed, if it is running a long one. */
  public OptionalLong progressOf(Thread caller) {
    synchronized (watched) {
      for (Progress progress : watched) {
        if (caller.equals(progress.caller)) {
          return OptionalLong.of(progress.get());
        }
      }
    }
    return OptionalLong.empty();
  }

  /** Counts a loop as running, until {@link #leave}. */
  public void enter() {
    if (!closeable) {
      return;
    }
    int[] depth = depth();
    int count;
    do {
      count = state.get();
      if (count < 0 && depth[0] == 0) {
        throw closed();
      }
    } while (!state.compareAndSet(count, count + 1));
    depth[0]++;
  }

  public void leave() {
    if (closeable) {
      state.decrementAndGet();
      depth()[0]--;
    }
  }

  /**
   * Throws if the instance is closed. While {@link #close} waits for an outer loop, that loop's
   * inner calls still run.
   *
   * @param inBody whether the call comes from a body with a {@code Tx}, perhaps on a worker
   */
  public void requireOpen(boolean inBody) {
    int count = state.get();
    if (count == CLOSED || (count < 0 && !inBody && depth()[0] == 0)) {
      throw closed();
    }
  }

  /** False once {@link #close} has been called. */
  public boolean isOpen() {
    return !closeable || state.get() >= 0;
  }

  /** Refuses new loops, and waits for the running ones. */
  public void close() {
    if (CurrentAttempt.attempt() != null || depth()[0] > 0) {
      throw new IllegalStateException("close() waits for all loops, so a loop cannot call it");
    }
    state.getAndUpdate(count -> count | CLOSED);
    for (int rounds = 0; state.get() != CLOSED; ) {
      rounds = Backoff.pause(rounds);
    }
    depths.remove();
  }

  private int[] depth() {
    int[] depth = depths.get();
    if (depth == null) {
      depth = new int[1];
      depths.set(depth);
    }
    return depth;
  }

  private static IllegalStateException closed() {
    return new IllegalStateException("This Hunch is closed");
  }
}

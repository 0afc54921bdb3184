package dev.hunch.internal.threads;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts and parks Hunch's own threads. Each ends when idle, or it would keep Hunch's class loader
 * alive.
 */
public final class Daemons {
  /** How long a thread waits for work before it ends. */
  public static final long IDLE_NANOS = 1_000_000_000;

  /** Whatever {@code -Xss} says, a thread may have to follow a deep recursion of the user's. */
  private static final long STACK_BYTES = 16L << 20;

  private Daemons() {}

  /**
   * Starts a thread; null if the system has none left. The thread inherits nothing that could hold
   * a user's class.
   */
  public static @Nullable Thread start(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, STACK_BYTES, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Daemons.class.getClassLoader());
    try {
      thread.start();
      return thread;
    } catch (OutOfMemoryError noMoreThreads) {
      return null;
    }
  }

  /** Parks one of these threads while a condition holds, for at most {@code nanos}. */
  public static void parkWhile(BooleanSupplier condition, long nanos) {
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos; left > 0 && condition.getAsBoolean(); ) {
      // A body may have set the interrupt flag, and a park would not wait.
      var _ = Thread.interrupted();
      LockSupport.parkNanos(left);
      left = deadline - System.nanoTime();
    }
  }
}

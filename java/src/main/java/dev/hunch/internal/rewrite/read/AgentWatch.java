package dev.hunch.internal.rewrite.read;

import dev.hunch.internal.threads.Daemons;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Caches the answer of {@link Agents#hasJavaAgent} for calls that are too short to read the clock.
 * A timer thread clears the cache after a few milliseconds, and the next call asks again.
 */
public final class AgentWatch implements Runnable {
  private static final long LEASE_NANOS = 4_000_000;

  /**
   * Whether no agent was found recently. Any thread sets it under the class's lock, provided that
   * the timer runs; the timer clears it. Volatile.
   */
  private static volatile boolean isClear;

  /** Guarded by the class's lock. */
  private static @Nullable Thread timer;

  private AgentWatch() {}

  public static boolean seesAgent() {
    return !isClear && renew();
  }

  private static boolean renew() {
    if (Agents.hasJavaAgent()) {
      return true;
    }
    synchronized (AgentWatch.class) {
      if (timer == null) {
        timer = Daemons.start("hunch-agent-watch", new AgentWatch());
      }
      isClear = timer != null;
      LockSupport.unpark(timer);
    }
    return false;
  }

  @Override
  public void run() {
    do {
      Daemons.parkWhile(() -> true, LEASE_NANOS);
      isClear = false;
      Daemons.parkWhile(() -> !isClear, Daemons.IDLE_NANOS);
    } while (isNeeded());
  }

  private static synchronized boolean isNeeded() {
    timer = isClear ? timer : null;
    return isClear;
  }
}

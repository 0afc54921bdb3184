package dev.hunch.internal.rewrite.read;

import dev.hunch.internal.threads.Daemons;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * {@link Agents#includeJavaAgent} for calls that cannot afford a look at the clock. The answer is
 * kept for a few milliseconds, after which a thread withdraws it and the next call asks again.
 */
public final class AgentWatch implements Runnable {
  private static final long LEASE_NANOS = 4_000_000;

  /** Set under the class's lock while there is a timer, which clears it; volatile. */
  private static volatile boolean isClear;

  /** Guarded by the class's lock. */
  private static @Nullable Thread timer;

  private AgentWatch() {}

  public static boolean seesAgent() {
    return !isClear && renew();
  }

  private static boolean renew() {
    if (Agents.includeJavaAgent()) {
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

package dev.hunch.internal.threads;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The one policy for waiting on another thread: spin, then yield, then park briefly. */
public final class Backoff {
  private static final int SPINS = 512;
  private static final int YIELDS = 1024;
  private static final long SHORTEST_NAP_NANOS = 20_000;
  private static final int LONGEST_NAP_SHIFT = 5;

  private Backoff() {}

  /** Waits a little, the longer the more {@code rounds} have passed, and returns one more. */
  @SuppressWarnings("ThreadPriorityCheck") // The thread that is waited for may need this core.
  public static int pause(int rounds) {
    if (rounds < SPINS) {
      Thread.onSpinWait();
    } else if (rounds < SPINS + YIELDS) {
      Thread.yield();
    } else {
      // A set interrupt flag would turn every park into a spin. The flag is the user's, so it is
      // put back.
      boolean interrupted = Thread.interrupted();
      int naps = rounds - SPINS - YIELDS;
      LockSupport.parkNanos(SHORTEST_NAP_NANOS << Math.min(naps / 4, LONGEST_NAP_SHIFT));
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return Math.min(rounds + 1, Integer.MAX_VALUE - 1);
  }

  /** Waits for as long as a condition holds, but gives up after about {@code nanos}. */
  public static void pauseWhile(BooleanSupplier condition, long nanos) {
    long deadline = System.nanoTime() + nanos;
    for (int rounds = 0; condition.getAsBoolean() && System.nanoTime() - deadline < 0; ) {
      rounds = pause(rounds);
    }
  }

  /** Like {@link #pause}, but never gives up the core for longer than a yield. */
  public static int pauseAwake(int rounds) {
    return pause(Math.min(rounds, SPINS));
  }
}

package dev.hunch.internal.tuning;

/**
 * Bounds what the forks of a region may lose. The {@link Governor} compares only whole calls, and
 * one call may be all there is. So forks add the work that they save and take off the time that
 * they cost, and a debt stops them until a share of the passing time has paid it.
 *
 * <p>One budget serves all calls of a body, from any thread. Its fields are guarded by its lock,
 * except where noted.
 */
public final class ForkBudget {
  /** What forks may lose before they have saved anything. */
  private static final long ALLOWANCE_NANOS = 6_000_000;

  private static final int LEAST_REST_FACTOR = 1;
  private static final int MOST_REST_FACTOR = 64;

  private long balance = ALLOWANCE_NANOS;

  /** Paying a debt takes this many times as long as the debt. It doubles with each new debt. */
  private int restFactor = LEAST_REST_FACTOR;

  /** Written under the lock; volatile, since each {@code inOrder} may ask. */
  private volatile boolean inDebt;

  public boolean isInDebt() {
    return inDebt;
  }

  /** Counts time that forks have saved, or if negative, cost. */
  public synchronized void add(long gainNanos) {
    balance += gainNanos;
    if (balance < 0 && !inDebt) {
      inDebt = true;
      restFactor = Math.min(2 * restFactor, MOST_REST_FACTOR);
    }
    // The first debts are those of cold code, and say little of what later forks will do.
    balance = Math.max(balance, -restFactor * ALLOWANCE_NANOS);
  }

  /**
   * Counts time that the body ran. Forks resume once the whole allowance is restored, which is
   * enough for a real try.
   */
  public synchronized void countTime(long nanos) {
    if (balance < ALLOWANCE_NANOS) {
      balance = Math.min(ALLOWANCE_NANOS, balance + nanos / restFactor);
    }
    if (inDebt && balance >= ALLOWANCE_NANOS) {
      inDebt = false;
    }
  }

  /** What one call saved says little of the next, so only a debt is carried over. */
  public synchronized void endCall() {
    if (balance > 2 * ALLOWANCE_NANOS) {
      restFactor = LEAST_REST_FACTOR;
    }
    balance = Math.min(balance, ALLOWANCE_NANOS);
  }
}

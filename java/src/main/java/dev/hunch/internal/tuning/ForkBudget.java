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
  private static final long ADVANCE_NANOS = 6_000_000;

  private static final int LEAST_PATIENCE = 1;
  private static final int MOST_PATIENCE = 64;

  private long balance = ADVANCE_NANOS;

  /** A debt takes this many times as long to pay. It doubles with each one. */
  private int patience = LEAST_PATIENCE;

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
      patience = Math.min(2 * patience, MOST_PATIENCE);
    }
    // The first debts are those of cold code, and say little of what later forks will do.
    balance = Math.max(balance, -patience * ADVANCE_NANOS);
  }

  /** Counts time that the body ran. Forks resume with the whole advance, enough for a real try. */
  public synchronized void pass(long nanos) {
    if (balance < ADVANCE_NANOS) {
      balance = Math.min(ADVANCE_NANOS, balance + nanos / patience);
    }
    if (inDebt && balance >= ADVANCE_NANOS) {
      inDebt = false;
    }
  }

  /** What one call saved says little of the next, so only a debt is carried over. */
  public synchronized void endCall() {
    if (balance > 2 * ADVANCE_NANOS) {
      patience = LEAST_PATIENCE;
    }
    balance = Math.min(balance, ADVANCE_NANOS);
  }
}

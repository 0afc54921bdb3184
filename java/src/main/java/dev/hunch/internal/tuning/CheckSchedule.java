package dev.hunch.internal.tuning;

import java.util.ArrayList;
import java.util.List;

/**
 * Decides when an iteration is cross-checked, by running both in a copy and unchanged: the first
 * few of each plan, and then one in each period. Guarded by its own lock.
 */
public final class CheckSchedule {
  private static final int FIRST_CHECKS = 2;
  private static final long PERIOD_NANOS = 500_000_000;

  /** The plans that have had their first checks. A body has a few at most. */
  private final List<Object> plans = new ArrayList<>(1);

  private int checks;
  private long nanos;

  /** Counts a check if one is due. */
  public synchronized boolean takeCheck(Object plan) {
    boolean isNew = !plans.contains(plan);
    if (isNew && ++checks == FIRST_CHECKS) {
      plans.add(plan);
      checks = 0;
    }
    boolean isDue = isNew || nanos >= PERIOD_NANOS;
    nanos = isDue ? 0 : nanos;
    return isDue;
  }

  /** Counts a round of copies. */
  public synchronized void ran(long moreNanos) {
    nanos += moreNanos;
  }
}

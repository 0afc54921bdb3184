package dev.hunch.internal.attempt;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Counts the threads that are in a body, by stripes of their ids. A zero spares an accessor without
 * a {@code Tx} its thread-local look-up. A thread needs to see only its own count, so reads are
 * plain.
 */
final class BusyThreads {
  private static final int STRIPES = 256;
  private static final int INTS_PER_LINE = 16;

  // A stripe's owner has a count that it alone writes, plainly. All others share one, atomically.
  private static final int OWN = 0;
  private static final int SHARED = 1;

  private static final AtomicIntegerArray COUNTS = new AtomicIntegerArray(STRIPES * INTS_PER_LINE);

  /** Taken by compare-and-set, from nobody or from a thread that has ended. */
  private static final AtomicReferenceArray<@Nullable WeakReference<Thread>> OWNERS =
      new AtomicReferenceArray<>(STRIPES);

  private BusyThreads() {}

  /** False if this thread is in no body. */
  static boolean mayIncludeThis() {
    int line = stripe() * INTS_PER_LINE;
    return (COUNTS.getPlain(line + OWN) | COUNTS.getPlain(line + SHARED)) != 0;
  }

  /** The count that this thread is to use from now on. */
  static int takeCount() {
    WeakReference<Thread> last = OWNERS.get(stripe());
    Thread owner = last == null ? null : last.get();
    boolean owns =
        Thread.currentThread().equals(owner)
            || ((owner == null || !owner.isAlive())
                && OWNERS.compareAndSet(
                    stripe(), last, new WeakReference<>(Thread.currentThread())));
    return stripe() * INTS_PER_LINE + (owns ? OWN : SHARED);
  }

  static void set(int count, boolean isBusy) {
    if ((count & SHARED) == 0) {
      COUNTS.setPlain(count, isBusy ? 1 : 0);
    } else {
      COUNTS.getAndAdd(count, isBusy ? 1 : -1);
    }
  }

  private static int stripe() {
    return (int) Thread.currentThread().threadId() & (STRIPES - 1);
  }
}

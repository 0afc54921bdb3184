package dev.hunch.internal.attempt;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Counts the threads that are in a body, in stripes by thread id. If its stripe counts zero, an
 * accessor without a {@code Tx} skips the thread-local look-up. A thread needs to see only its own
 * updates, so reads are plain.
 */
final class BusyThreads {
  private static final int STRIPES = 256;
  private static final int INTS_PER_LINE = 16;

  // Each stripe has two counts. The thread that owns the stripe writes OWN, plainly. All other
  // threads of the stripe update SHARED, atomically.
  private static final int OWN = 0;
  private static final int SHARED = 1;

  private static final AtomicIntegerArray COUNTS = new AtomicIntegerArray(STRIPES * INTS_PER_LINE);

  /**
   * The owner of each stripe. A thread takes a stripe by compare-and-set, if it has no owner or its
   * owner has ended.
   */
  private static final AtomicReferenceArray<@Nullable WeakReference<Thread>> OWNERS =
      new AtomicReferenceArray<>(STRIPES);

  private BusyThreads() {}

  /** False if this thread is in no body. */
  static boolean mayIncludeThis() {
    int line = stripe() * INTS_PER_LINE;
    return (COUNTS.getPlain(line + OWN) | COUNTS.getPlain(line + SHARED)) != 0;
  }

  /** The index of the count that this thread is to use from now on. */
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

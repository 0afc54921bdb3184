package dev.hunch.internal.atomic;

import dev.hunch.internal.tx.Idle;
import java.util.concurrent.atomic.AtomicLongArray;

/** The lock of NOrec: odd while a commit writes back, and two higher after each one. */
final class SequenceLock {
  private static final int MIDDLE = 16;

  /**
   * One word, with its cache line to itself. Taken by compare-and-set; freed by a release store.
   */
  private static final AtomicLongArray WORD = new AtomicLongArray(2 * MIDDLE);

  private SequenceLock() {}

  static long get() {
    return WORD.getAcquire(MIDDLE);
  }

  static long awaitFree() {
    long sequence = get();
    for (int rounds = 0; (sequence & 1) != 0; sequence = get()) {
      rounds = Idle.pause(rounds);
    }
    return sequence;
  }

  static boolean tryLock(long free) {
    return WORD.compareAndSet(MIDDLE, free, free + 1);
  }

  static void unlock(long lockedAt) {
    WORD.setRelease(MIDDLE, lockedAt + 2);
  }
}

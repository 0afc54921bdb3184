package dev.hunch.internal.atomic.algorithm;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.internal.atomic.TransactionHook;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/** The lock of NOrec: odd while a commit writes back, and two higher after each one. */
public final class SequenceLock {
  private static final int TWO_CACHE_LINES = 128;
  private static final VarHandle LONG = JAVA_LONG.varHandle();

  /**
   * One word, alone in two cache lines. Taken by compare-and-set; freed by a release store. A
   * hardware transaction adds two without taking it.
   */
  static final MemorySegment WORD = Arena.global().allocate(TWO_CACHE_LINES, TWO_CACHE_LINES);

  private SequenceLock() {}

  public static long get() {
    return (long) LONG.getAcquire(WORD, 0L);
  }

  static long awaitFree(TransactionHook hook) {
    long sequence = get();
    for (int rounds = 0; (sequence & 1) != 0; sequence = get()) {
      rounds = hook.pause(rounds);
    }
    return sequence;
  }

  static boolean tryLock(long free) {
    boolean taken = LONG.compareAndSet(WORD, 0L, free, free + 1);
    // On AArch64 a write-back could otherwise be seen before the lock.
    VarHandle.storeStoreFence();
    return taken;
  }

  /** Returns the value at which it has taken the lock. */
  static long lock(TransactionHook hook) {
    long free = awaitFree(hook);
    while (!tryLock(free)) {
      free = awaitFree(hook);
    }
    return free;
  }

  /** Returns the new value. */
  static long unlock(long lockedAt) {
    LONG.setRelease(WORD, 0L, lockedAt + 2);
    return lockedAt + 2;
  }

  /**
   * Unlocks without advancing the sequence, for a holder that wrote nothing. Readers then need not
   * validate.
   */
  static void unlockUnchanged(long lockedAt) {
    LONG.setRelease(WORD, 0L, lockedAt);
  }
}

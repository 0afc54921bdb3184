package dev.hunch.internal.tuning;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Says when a body may first be copied. Making its copies and compiling them takes another core
 * some tenths of a second, and delays the compilation of the program's own loops. So bodies go one
 * at a time, and only those that take a good part of the time.
 *
 * <p>Any caller writes its fields, unsynchronised: they are hints.
 */
public final class CopyPermit {
  /** The credit that a body needs: its time in order, less a share of the other bodies' time. */
  private static final double WORTH_COPYING_NANOS = 100_000_000;

  private static final double SHARE_OF_OTHERS = 0.2;

  /** On one core, how long the next body waits for a copy that stays cold. */
  private static final long SPACING_NANOS = 8_000_000_000L;

  /** The time of all timed slices and episodes in this JVM. Any caller, atomically. */
  private static final AtomicLong ALL_NANOS = new AtomicLong();

  /** When the next permit may be given, by that clock. Any caller, by compare-and-set. */
  private static final AtomicLong NEXT = new AtomicLong();

  private double credit;
  private long seenNanos = ALL_NANOS.get();

  /** What it has set {@link #NEXT} to; zero until it is given. */
  private long heldUntil;

  /** Counts a slice or an episode of its body. */
  public void ran(long nanos) {
    long all = ALL_NANOS.addAndGet(nanos);
    credit =
        Math.max(0, credit - SHARE_OF_OTHERS * (double) (all - nanos - seenNanos)) + (double) nanos;
    seenNanos = all;
  }

  public boolean isGiven() {
    long next = NEXT.get();
    if (heldUntil == 0 && credit >= WORTH_COPYING_NANOS && seenNanos >= next) {
      long until = seenNanos + SPACING_NANOS / Runtime.getRuntime().availableProcessors();
      heldUntil = NEXT.compareAndSet(next, until) ? until : 0;
    }
    return heldUntil != 0;
  }

  /** Lets the next body go: this one's copy has been compiled, or there will be none. */
  public void handOn() {
    if (NEXT.get() == heldUntil) {
      NEXT.compareAndSet(heldUntil, 0);
    }
  }
}

package dev.hunch.internal.atomic;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * A place in the {@link Domain}, which a thread holds for the length of one block. So nothing is
 * kept for each thread, however many there are.
 */
public final class Seat {
  private static final long FREE = 0;

  /** Held, by a thread that touches no shared data just now. */
  private static final long HELD = 1;

  private static final long ACTIVE = 2;

  /** Keeps other seats' words off the cache lines of these. */
  private static final int PADDING = 16;

  private static final int STATE = PADDING;
  private static final int COUNTERS = STATE + 1;

  public final int number;

  /** The state is taken by compare-and-set. After that, all is written by the holder alone. */
  private final AtomicLongArray words =
      new AtomicLongArray(COUNTERS + Counter.values().length + PADDING);

  /**
   * Written by the holder; volatile for the transactions that look at each other. It is weak since
   * a transaction's views and logs would keep the user's memory alive.
   */
  private volatile WeakReference<@Nullable Transaction> transaction = new WeakReference<>(null);

  Seat(int number) {
    this.number = number;
  }

  /** If true, the seat is active, and that was published with a full fence. */
  boolean tryTake() {
    return words.getOpaque(STATE) == FREE && words.compareAndSet(STATE, FREE, ACTIVE);
  }

  void activate() {
    words.set(STATE, ACTIVE);
  }

  void deactivate() {
    words.setRelease(STATE, HELD);
  }

  void leave() {
    words.setRelease(STATE, FREE);
  }

  boolean isActive() {
    return words.get(STATE) == ACTIVE;
  }

  @SuppressWarnings("ReferenceEquality") // Algorithms are interned.
  Transaction transactionFor(Algorithm algorithm) {
    Transaction kept = transaction.get();
    if (kept == null || kept.algorithm != algorithm) {
      kept = algorithm.newTransaction(this);
      transaction = new WeakReference<>(kept);
    }
    return kept;
  }

  /** The transaction that is here or last was, if any. Any thread. */
  public @Nullable Transaction occupant() {
    return transaction.get();
  }

  void count(Counter counter, long more) {
    int at = COUNTERS + counter.index;
    words.setOpaque(at, words.getPlain(at) + more);
  }

  long total(Counter counter) {
    return words.getOpaque(COUNTERS + counter.index);
  }
}

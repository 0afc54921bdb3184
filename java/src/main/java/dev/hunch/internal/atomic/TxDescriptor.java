package dev.hunch.internal.atomic;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * An entry in the {@link Domain}, which a thread holds for the duration of one block. So the memory
 * does not grow with the number of threads.
 */
@SuppressWarnings("MultiVariableDeclaration") // The padding.
public final class TxDescriptor {
  /** The number of every descriptor in {@link OwnDescriptors}. */
  static final int OWN = -1;

  private static final long FREE = 0;

  /** Held by a thread that is not accessing shared data at the moment. */
  private static final long HELD = 1;

  private static final long ACTIVE = 2;

  /**
   * A transaction in constant use is never collected, and its logs refer to the arrays of old
   * blocks. So it is dropped after this many commits.
   */
  private static final long COMMITS_PER_TRANSACTION = 1 << 20;

  private static final VarHandle STATE = field("state");
  private static final VarHandle COMMITS = field("commits");
  private static final VarHandle RETRIES = field("retries");
  private static final VarHandle SERIAL_RUNS = field("serialRuns");
  private static final VarHandle READS = field("reads");
  private static final VarHandle WRITES = field("writes");

  public final int number;

  // The JVM lays these fields out in order. The unused ones keep other descriptors off this cache
  // line. A padded array would do that too, but each use would be a chain of three loads.
  long before0, before1, before2, before3, before4, before5, before6, before7;

  /** Taken by compare-and-set. After that, it and the counts are written by the holder alone. */
  private volatile long state;

  // Written and read opaquely, so that any thread may add them up.
  private long commits;
  private long retries;
  private long serialRuns;
  private long reads;
  private long writes;

  long after0, after1, after2, after3, after4, after5, after6, after7;

  /**
   * Written by the holder; volatile, since other transactions inspect it. It is weak since a
   * transaction's views and logs would keep the user's memory alive.
   */
  private volatile WeakReference<@Nullable Transaction> transaction = new WeakReference<>(null);

  TxDescriptor(int number) {
    this.number = number;
  }

  /** If true, the descriptor is active, and that was published with a full fence. */
  boolean tryTake() {
    return state == FREE && STATE.compareAndSet(this, FREE, ACTIVE);
  }

  void activate() {
    state = ACTIVE;
  }

  /** For the owner of one of the {@link OwnDescriptors}. */
  void activateLazily() {
    STATE.setOpaque(this, ACTIVE);
  }

  void deactivate() {
    STATE.setRelease(this, HELD);
  }

  void leave() {
    STATE.setRelease(this, FREE);
  }

  boolean isActive() {
    return state == ACTIVE;
  }

  /** The transaction that the descriptor has kept, if it is of this algorithm. */
  @SuppressWarnings("ReferenceEquality") // Algorithms are interned.
  @Nullable Transaction keptFor(Algorithm algorithm) {
    Transaction kept = transaction.get();
    return kept != null && kept.algorithm == algorithm ? kept : null;
  }

  Transaction transactionFor(Algorithm algorithm) {
    Transaction kept = keptFor(algorithm);
    if (kept == null) {
      kept = algorithm.newTransaction(this);
      transaction = new WeakReference<>(kept);
    }
    return kept;
  }

  /**
   * The transaction that is using this descriptor, or last used it; null if none. Any thread may
   * call it.
   */
  public @Nullable Transaction occupant() {
    return transaction.get();
  }

  void countCommit() {
    COMMITS.setOpaque(this, commits + 1);
    if ((commits & (COMMITS_PER_TRANSACTION - 1)) == 0) {
      transaction.clear();
    }
  }

  void countRetry() {
    RETRIES.setOpaque(this, retries + 1);
  }

  void countSerialRun() {
    SERIAL_RUNS.setOpaque(this, serialRuns + 1);
  }

  void countAccesses(int moreReads, int moreWrites) {
    READS.setOpaque(this, reads + moreReads);
    WRITES.setOpaque(this, writes + moreWrites);
  }

  long total(BlockCounter counter) {
    VarHandle count =
        switch (counter) {
          case COMMITS -> COMMITS;
          case RETRIES -> RETRIES;
          case SERIAL_RUNS -> SERIAL_RUNS;
          case READS -> READS;
          case WRITES -> WRITES;
        };
    return (long) count.getOpaque(this);
  }

  private static VarHandle field(String name) {
    try {
      return MethodHandles.lookup().findVarHandle(TxDescriptor.class, name, long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Hunch's own classes do not match", e);
    }
  }
}

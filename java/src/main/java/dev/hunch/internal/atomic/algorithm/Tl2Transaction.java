package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.BlockCells;
import dev.hunch.internal.atomic.Domain;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Longs;
import dev.hunch.internal.memory.Op;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * TL2 (Dice, Shalev and Shavit), lazy or eager as in Cao Minh's thesis: a global clock, and a
 * versioned lock for each stripe of words.
 *
 * <p>TL2 as published is not safe for privatisation. Here each commit draws a <i>ticket</i> from
 * the clock, and commits complete in ticket order. A transaction validates whenever a ticket has
 * been drawn, and an eager commit waits until all transactions with writes in place have validated.
 *
 * <p>A snapshot is the last ticket <i>completed</i>, so any transaction that holds or takes a lock
 * after it leaves a later version. A read therefore checks the lock once, after the load, where TL2
 * checks it before and after.
 */
final class Tl2Transaction extends Transaction {
  private static final int STRIPE_BITS = 20;

  // A stripe's word is a version, or a descriptor's number with LOCKED, above these two bits.
  private static final int FLAG_BITS = 2;
  private static final long LOCKED = 1;

  /**
   * Set with {@link #LOCKED} if the stripe's version was newer than the holder's snapshot, so that
   * an earlier read of it is stale.
   */
  private static final long NEWER = 2;

  private static final int SPINS_FOR_LOCK = 64;

  /** Locked by compare-and-set, and unlocked by the holder with a release store. */
  private static final AtomicLongArray STRIPES = new AtomicLongArray(1 << STRIPE_BITS);

  /**
   * Two counters. {@code DRAWN} is the last ticket drawn, incremented atomically by any thread.
   * {@code COMPLETED} is the last ticket completed, written by that ticket's holder with a release
   * store.
   */
  private static final AtomicLongArray CLOCK = new AtomicLongArray(32);

  private static final int DRAWN = 15;
  private static final int COMPLETED = 16;

  private final boolean eager;
  private final long ownLock;
  private final Longs readStripes = new Longs();

  /** The locks held, as pairs of a stripe and its word before locking. */
  private long[] locks = new long[16];

  private int lockWords;

  private long snapshot;

  /**
   * The last ticket drawn when the reads were last found valid. Written by the transaction's
   * thread; volatile.
   */
  private volatile long checked;

  /**
   * Whether the transaction may have writes in place that could still be undone. Written by its
   * thread; volatile.
   */
  private volatile boolean dirty;

  Tl2Transaction(Algorithm algorithm, TxDescriptor descriptor, boolean eager) {
    super(algorithm, descriptor, /* valueLog= */ null);
    this.eager = eager;
    this.ownLock = (long) descriptor.number << FLAG_BITS | LOCKED;
  }

  @Override
  public void begin(Class<?> bodyClass) {
    readStripes.truncate(0);
    snapshot = CLOCK.get(COMPLETED);
    checked = snapshot;
  }

  @Override
  public long fetch(ArrayData data, long offset, int width, long loaded) {
    reach(Step.LOADED);
    int stripe = stripeOf(data.wordAt(offset));
    for (int rounds = 0; ; loaded = BlockCells.load(data, offset, width)) {
      VarHandle.loadLoadFence();
      if (isReadable(STRIPES.getAcquire(stripe))) {
        readStripes.add(stripe);
        check();
        return loaded;
      }
      rounds = pause(rounds, WAIT_ROUNDS);
      extend();
    }
  }

  private boolean isReadable(long word) {
    return (word & LOCKED) == 0 ? word >>> FLAG_BITS <= snapshot : word == ownLock;
  }

  @Override
  public void check() {
    if (CLOCK.getAcquire(DRAWN) != checked) {
      extend();
    }
  }

  private void extend() {
    long completed = CLOCK.get(COMPLETED);
    long drawn = CLOCK.get(DRAWN);
    if (drawn != checked && !readsAreValid()) {
      throw conflict();
    }
    snapshot = completed;
    checked = drawn;
  }

  private boolean readsAreValid() {
    for (int i = 0; i < readStripes.size(); i++) {
      if (!isReadable(STRIPES.getAcquire((int) readStripes.get(i)))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Even in eager mode a reduction is buffered, so that it conflicts with no other reduction. So is
   * a write to a file, which a crash would not undo.
   */
  @Override
  public boolean claim(ArrayData data, int op, long offset) {
    if (!eager || Op.kind(op) != Op.SET || data.backing().mayBeFile()) {
      return false;
    }
    if (!dirty) {
      dirty = true;
    }
    int stripe = stripeOf(data.wordAt(offset));
    for (int rounds = 0; !tryLock(stripe, /* ifNewer= */ false); extend()) {
      rounds = pause(rounds, WAIT_ROUNDS);
    }
    check();
    return true;
  }

  private boolean tryLock(int stripe, boolean ifNewer) {
    long word = STRIPES.get(stripe);
    if ((word & LOCKED) != 0) {
      return (word & ~NEWER) == ownLock;
    }
    boolean newer = !isReadable(word);
    if (newer && !ifNewer) {
      return false;
    }
    if (lockWords == locks.length) {
      locks = Arrays.copyOf(locks, 2 * lockWords);
    }
    if (!STRIPES.compareAndSet(stripe, word, newer ? ownLock | NEWER : ownLock)) {
      return false;
    }
    // No call here: a stack overflow in it would leave the stripe locked for good.
    locks[lockWords++] = stripe;
    locks[lockWords++] = word;
    // On AArch64 a store in place could otherwise be seen before the lock.
    VarHandle.storeStoreFence();
    return true;
  }

  @Override
  public void commit() {
    if (redo.isEmpty() && !dirty) {
      return;
    }
    lockWrites();
    long ticket = CLOCK.incrementAndGet(DRAWN);
    boolean valid = ticket == checked + 1 || readsAreValid();
    try {
      if (valid) {
        reach(Step.WRITE_BACK);
        writeBack();
        reach(Step.RELEASE);
      } else {
        reach(Step.UNDO);
        takeBack();
      }
    } finally {
      complete(ticket, valid || dirty);
    }
    if (!valid) {
      throw conflict();
    }
  }

  /**
   * Locks the stripes of the redo log. If one is taken, releases those and tries again, without
   * running the body again.
   */
  private void lockWrites() {
    int heldInPlace = lockWords;
    for (int rounds = 0; !tryLockWrites(); ) {
      restoreLocksFrom(heldInPlace);
      for (int spins = ThreadLocalRandom.current().nextInt(SPINS_FOR_LOCK); spins > 0; spins--) {
        Thread.onSpinWait();
      }
      // A transaction that holds no lock blocks no other, so it can wait without limit.
      rounds = pause(rounds, dirty ? WAIT_ROUNDS : Integer.MAX_VALUE);
      attempt.poll();
    }
  }

  private boolean tryLockWrites() {
    for (int entry = 0; entry < redo.size; entry++) {
      if (!tryLock(stripeOf(redo.get(entry).word()), /* ifNewer= */ true)) {
        return false;
      }
    }
    return true;
  }

  private void restoreLocksFrom(int kept) {
    while (lockWords > kept) {
      long word = locks[--lockWords];
      STRIPES.setRelease((int) locks[--lockWords], word);
    }
  }

  /**
   * Releases the locks and completes the ticket. An undo also publishes a new version, since a
   * reader may have loaded the value that was undone.
   */
  private void complete(long ticket, boolean memoryWasTouched) {
    if (dirty) {
      dirty = false;
    }
    if (memoryWasTouched) {
      for (int i = 0; i < lockWords; i += 2) {
        STRIPES.setRelease((int) locks[i], ticket << FLAG_BITS);
      }
      lockWords = 0;
    }
    restoreLocksFrom(0);
    for (int rounds = 0; CLOCK.getAcquire(COMPLETED) != ticket - 1; ) {
      rounds = algorithm.hook().pause(rounds);
    }
    if (eager) {
      awaitDirtyOthers(ticket);
    }
    CLOCK.setRelease(COMPLETED, ticket);
  }

  private void awaitDirtyOthers(long ticket) {
    for (TxDescriptor descriptor : Domain.descriptors()) {
      if (descriptor.occupant() instanceof Tl2Transaction other) {
        for (int rounds = 0; other.dirty && other.checked < ticket; ) {
          rounds = algorithm.hook().pause(rounds);
        }
      }
    }
  }

  @Override
  public void abort() {
    if (dirty) {
      reach(Step.UNDO);
      takeBack();
      complete(CLOCK.incrementAndGet(DRAWN), true);
    } else {
      restoreLocksFrom(0);
    }
  }

  @Override
  public int readCount() {
    return readStripes.size();
  }

  /** Neighbouring words get neighbouring stripes, and so share cache lines as the data does. */
  private static int stripeOf(long word) {
    return (int) (word + (word >>> STRIPE_BITS) * 0x9E37_79B8L) & ((1 << STRIPE_BITS) - 1);
  }
}

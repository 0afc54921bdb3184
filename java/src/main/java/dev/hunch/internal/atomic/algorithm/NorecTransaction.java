package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.BlockCells;
import dev.hunch.internal.atomic.CellLog;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.memory.ArrayData;
import java.lang.invoke.VarHandle;

/**
 * NOrec (Dalessandro, Spear and Scott): one {@link SequenceLock}, and validation by value whenever
 * it has moved. Commits are serial, which also makes privatisation safe.
 *
 * <p>The lock's cache line is what threads contend for. So an attempt does not read the lock when
 * it begins, but keeps the last snapshot, and a short copy touches the lock only to commit.
 */
class NorecTransaction extends Transaction {
  private static final int MOST_RECHECKS = 1 << 15;
  private static final int RECHECKS_PER_READ = 16;

  /** Validating this many reads takes about as long as the lock takes to reach another core. */
  private static final int MOST_READS_UNDER_LOCK = 64;

  private static final int FIRST_READS = 128;

  final CellLog reads;

  /**
   * A value that the lock had before the reads were made or validated. They hold while it stays.
   */
  long snapshot;

  private long rechecked;

  NorecTransaction(Algorithm algorithm, TxDescriptor descriptor) {
    this(algorithm, descriptor, new CellLog(FIRST_READS));
  }

  private NorecTransaction(Algorithm algorithm, TxDescriptor descriptor, CellLog reads) {
    super(algorithm, descriptor, reads);
    this.reads = reads;
  }

  @Override
  public void begin(Class<?> bodyClass) {
    reads.size = 0;
    reads.consistent = 0;
    rechecked = 0;
  }

  @Override
  public long fetch(ArrayData data, long offset, int width, long loaded) {
    reach(Step.LOADED);
    VarHandle.loadLoadFence();
    long value = SequenceLock.get() == snapshot ? loaded : reload(data, offset, width);
    reads.append(data, Integer.numberOfTrailingZeros(width), offset, value);
    reads.consistent = reads.size;
    return value;
  }

  private long reload(ArrayData data, long offset, int width) {
    long value;
    do {
      revalidate();
      value = BlockCells.load(data, offset, width);
      VarHandle.loadLoadFence();
    } while (SequenceLock.get() != snapshot);
    return value;
  }

  /**
   * Validates the reads and advances the snapshot. A pass is repeated if a commit came during it,
   * so the total work is limited: a long block among short ones then runs serially instead of
   * validating for ever.
   */
  private void revalidate() {
    while (true) {
      long sequence = SequenceLock.awaitFree(algorithm.hook());
      rechecked += reads.size;
      if (rechecked > MOST_RECHECKS + (long) RECHECKS_PER_READ * reads.size) {
        attempt.runAlone();
      }
      if (!readsMatch()) {
        throw conflict();
      }
      VarHandle.loadLoadFence();
      if (SequenceLock.get() == sequence) {
        snapshot = sequence;
        return;
      }
    }
  }

  private boolean readsMatch() {
    try {
      for (int at = 0; at < reads.size; at++) {
        CellLog.Entry read = reads.get(at);
        if (!BlockCells.holds(read.data, read.offset(), read.width(), read.value)) {
          return false;
        }
      }
      return true;
    } catch (IllegalStateException closed) {
      // The next attempt throws for the closed arena at the right access.
      return false;
    }
  }

  @Override
  public boolean claim(ArrayData data, int op, long offset) {
    return false;
  }

  @Override
  public void commit() {
    if (redo.isEmpty()) {
      if (mayBeOverlapped()) {
        throw conflict();
      }
      return;
    }
    if (!SequenceLock.tryLock(snapshot)) {
      lockAfterOthers();
    }
    if (mayBeOverlapped()) {
      SequenceLock.unlockUnchanged(snapshot);
      throw conflict();
    }
    try {
      reach(Step.WRITE_BACK);
      writeBack();
      reach(Step.RELEASE);
    } finally {
      snapshot = SequenceLock.unlock(snapshot);
    }
  }

  /** Takes the lock, after other blocks have committed. Throws unless the reads still hold. */
  private void lockAfterOthers() {
    if (reads.size > MOST_READS_UNDER_LOCK) {
      do {
        revalidate();
      } while (!SequenceLock.tryLock(snapshot));
      return;
    }
    long free = SequenceLock.lock(algorithm.hook());
    boolean holds = false;
    try {
      holds = readsMatch();
    } finally {
      if (!holds) {
        SequenceLock.unlockUnchanged(free);
      }
    }
    if (!holds) {
      throw conflict();
    }
    snapshot = free;
  }

  @Override
  public void abort() {
    takeBack();
  }

  @Override
  public void check() {
    VarHandle.loadLoadFence();
    if (SequenceLock.get() != snapshot) {
      revalidate();
    }
    // A serial run does not move the lock.
    if (mayBeOverlapped()) {
      throw conflict();
    }
    reads.consistent = reads.size;
  }

  @Override
  public int readCount() {
    return reads.size;
  }
}

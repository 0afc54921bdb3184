package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.BlockView;
import dev.hunch.internal.atomic.CellLog;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.atomic.WriteSet;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.lang.invoke.VarHandle;

/**
 * NOrec (Dalessandro, Spear and Scott): one {@link SequenceLock}, and validation by value whenever
 * it has moved. Commits are serial, which also makes privatisation safe.
 */
class NorecTransaction extends Transaction {
  private static final int MOST_RECHECKS = 1 << 15;
  private static final int RECHECKS_PER_READ = 16;

  final CellLog reads = new CellLog();

  /** A value of the lock at which all reads were valid. */
  long snapshot;

  private long rechecked;

  NorecTransaction(Algorithm algorithm, TxDescriptor descriptor) {
    super(algorithm, descriptor);
  }

  @Override
  public void begin() {
    reads.size = 0;
    rechecked = 0;
    snapshot = SequenceLock.awaitFree(algorithm.hook());
  }

  @Override
  public BlockView newView(ArrayData data, int number) {
    BlockView general = super.newView(data, number);
    return general.hidesAliases || isHooked ? general : new FastView(data, number);
  }

  @Override
  public long fetch(BlockView view, long offset, int width, long loaded) {
    reach(Step.LOADED);
    VarHandle.loadLoadFence();
    long value = SequenceLock.get() == snapshot ? loaded : reload(view, offset, width);
    reads.append(view, Integer.numberOfTrailingZeros(width), offset, value);
    return value;
  }

  private long reload(BlockView view, long offset, int width) {
    long value;
    do {
      revalidate();
      value = view.load(offset, width);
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
      for (int entry = 0; entry < reads.size; entry++) {
        int width = Op.width(reads.op(entry));
        long current = viewOf(reads, entry).load(reads.offset(entry), width);
        if (((current ^ reads.value(entry)) & Op.maskOf(width)) != 0) {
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
  public boolean claim(BlockView view, int op, long offset) {
    return false;
  }

  @Override
  public void commit() {
    if (redo.isEmpty()) {
      return;
    }
    while (!SequenceLock.tryLock(snapshot)) {
      revalidate();
    }
    try {
      reach(Step.WRITE_BACK);
      writeBack();
      reach(Step.RELEASE);
    } finally {
      SequenceLock.unlock(snapshot);
    }
  }

  @Override
  public void abort() {
    takeBack();
  }

  @Override
  public void check() {
    if (SequenceLock.get() != snapshot) {
      revalidate();
    }
  }

  @Override
  public int readCount() {
    return reads.size;
  }

  /** Handles the common reads and writes in so few instructions that their cache misses overlap. */
  private final class FastView extends BlockView {
    FastView(ArrayData data, int number) {
      super(NorecTransaction.this, data, number);
    }

    @Override
    public long read(long offset, int width, long loaded) {
      VarHandle.loadLoadFence();
      long word = wordAt(offset);
      boolean logged =
          SequenceLock.get() == snapshot
              && isAligned(offset, width)
              && (redo.filter & WriteSet.bitOf(word)) == 0
              && reads.tryAppend(this, Integer.numberOfTrailingZeros(width), offset, loaded, word);
      return logged ? loaded : super.read(offset, width, loaded);
    }

    @Override
    public void write(int op, long offset, long operand) {
      if (isWritable && isAligned(offset, Op.width(op))) {
        prefetched = load(offset, Op.width(op));
        if (redo.tryAddFirst(this, op, offset, operand, wordAt(offset))) {
          return;
        }
      }
      super.write(op, offset, operand);
    }
  }
}

package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.BlockCells;
import dev.hunch.internal.atomic.Domain;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.Op;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/**
 * SigTM (Cao Minh and others), lazy or eager, with no read log, no clock and no locks on words.
 *
 * <p>Where the paper has coherence messages, a thread here publishes a word in its own signature,
 * fences, and looks at the others'. So of two conflicting transactions, at least one sees the
 * other. An access waits while its word is in another's write signature, as after a NACK, and a
 * writer dooms the readers of its word. Buffered writes are published and written back under one
 * lock.
 */
@SuppressWarnings("ReferenceEquality") // A transaction looks at all but itself.
final class SignatureTransaction extends Transaction {
  private enum Status {
    RUNNING,
    DOOMED,
    COMMITTED
  }

  /**
   * When two transactions want to write one word, the one with the higher descriptor number aborts
   * after this many rounds.
   */
  private static final int SHORT_WAIT_ROUNDS = 64;

  /** Taken by compare-and-set; freed by its holder with a release store. */
  private static final AtomicBoolean WRITING_BACK = new AtomicBoolean();

  private final boolean eager;
  private final WordSignature reads;
  private final WordSignature writes;

  /**
   * Set to RUNNING by the transaction's own thread. Any thread changes it from RUNNING, by
   * compare-and-set.
   */
  private final AtomicReference<Status> status = new AtomicReference<>(Status.COMMITTED);

  /**
   * Whether the transaction may still store to memory, or undo a store. Written by its own thread;
   * volatile.
   */
  private volatile boolean dirty;

  private boolean holdsWriteBack;
  private int readCount;

  SignatureTransaction(Algorithm algorithm, TxDescriptor descriptor, boolean eager) {
    super(algorithm, descriptor, /* valueLog= */ null);
    this.eager = eager;
    this.reads = new WordSignature(algorithm.family().readBits());
    this.writes = new WordSignature(algorithm.family().writeBits());
  }

  @Override
  public void begin(Class<?> bodyClass) {
    readCount = 0;
    status.set(Status.RUNNING);
  }

  @Override
  public long fetch(ArrayData data, long offset, int width, long loadedTooEarly) {
    long word = data.wordAt(offset);
    if (reads.add(word)) {
      VarHandle.fullFence();
    }
    for (TxDescriptor other : Domain.descriptors()) {
      if (other.occupant() instanceof SignatureTransaction rival && rival != this) {
        awaitWriter(rival, word, WAIT_ROUNDS);
      }
    }
    long value = BlockCells.load(data, offset, width);
    reach(Step.LOADED);
    VarHandle.loadLoadFence();
    check();
    readCount++;
    return value;
  }

  private void awaitWriter(SignatureTransaction rival, long word, int mostRounds) {
    for (int rounds = 0; rival.writes.mayHold(word); ) {
      rounds = pause(rounds, mostRounds);
    }
  }

  @Override
  public void check() {
    if (status.get() == Status.DOOMED) {
      throw conflict();
    }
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
    long word = data.wordAt(offset);
    if (writes.add(word)) {
      VarHandle.fullFence();
    }
    fetchExclusive(word);
    check();
    return true;
  }

  private void fetchExclusive(long word) {
    for (TxDescriptor other : Domain.descriptors()) {
      if (other.occupant() instanceof SignatureTransaction rival && rival != this) {
        awaitWriter(
            rival, word, other.number < descriptor.number ? SHORT_WAIT_ROUNDS : WAIT_ROUNDS);
        if (rival.reads.mayHold(word)) {
          rival.status.compareAndSet(Status.RUNNING, Status.DOOMED);
        }
      }
    }
  }

  @Override
  public void commit() {
    if (!redo.isEmpty()) {
      claimBufferedWrites();
    }
    if (dirty) {
      if (!status.compareAndSet(Status.RUNNING, Status.COMMITTED)) {
        throw conflict();
      }
      reach(Step.WRITE_BACK);
      writeBack();
      reach(Step.RELEASE);
      dirty = false;
      awaitPendingStores();
    }
    release();
  }

  private void claimBufferedWrites() {
    for (int rounds = 0; WRITING_BACK.get() || !WRITING_BACK.compareAndSet(false, true); ) {
      rounds = pause(rounds, Integer.MAX_VALUE);
    }
    holdsWriteBack = true;
    check();
    for (int entry = 0; entry < redo.size; entry++) {
      var _ = writes.add(redo.get(entry).word());
    }
    dirty = true;
    VarHandle.fullFence();
    for (int entry = 0; entry < redo.size; entry++) {
      fetchExclusive(redo.get(entry).word());
    }
  }

  /**
   * Waits for the pending undos and write-backs of other transactions. They must not reach data
   * that this commit has privatised.
   */
  private void awaitPendingStores() {
    for (TxDescriptor other : Domain.descriptors()) {
      if (other.occupant() instanceof SignatureTransaction rival) {
        for (int rounds = 0; rival.dirty && rival.status.get() != Status.RUNNING; ) {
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
      dirty = false;
    }
    release();
  }

  private void release() {
    reads.clear();
    writes.clear();
    if (holdsWriteBack) {
      holdsWriteBack = false;
      WRITING_BACK.setRelease(false);
    }
  }

  @Override
  public int readCount() {
    return readCount;
  }
}

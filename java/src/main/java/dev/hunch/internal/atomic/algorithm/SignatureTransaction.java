package dev.hunch.internal.atomic.algorithm;

import dev.hunch.internal.atomic.Algorithm;
import dev.hunch.internal.atomic.BlockView;
import dev.hunch.internal.atomic.Domain;
import dev.hunch.internal.atomic.Transaction;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.atomic.TxDescriptor;
import dev.hunch.internal.memory.Op;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/**
 * SigTM (Cao Minh and others), lazy or eager, with no read log, no clock and no locks on words.
 *
 * <p>Where the paper has coherence messages, a thread here publishes a word in its own signature,
 * fences, and looks at the others'. So of two that meet, at least one sees the other. A word in
 * another's write signature is refused, as by a NACK, and a writer dooms the readers of its word.
 * Writes that waited are published and written back under one lock.
 */
@SuppressWarnings("ReferenceEquality") // A transaction looks at all but itself.
final class SignatureTransaction extends Transaction {
  private enum Status {
    RUNNING,
    DOOMED,
    COMMITTED
  }

  /** Of two that want one word, the one in the later descriptor gives up after this many rounds. */
  private static final int SHORT_PATIENCE = 64;

  /** Taken by compare-and-set; freed by its holder with a release store. */
  private static final AtomicBoolean WRITING_BACK = new AtomicBoolean();

  private final boolean eager;
  private final WordSignature reads;
  private final WordSignature writes;

  /** Set to running by its own thread, and from there by any, by compare-and-set. */
  private final AtomicReference<Status> status = new AtomicReference<>(Status.COMMITTED);

  /** Whether it may have stores, or their undoing, still to make. Its own thread; volatile. */
  private volatile boolean dirty;

  private boolean holdsWriteBack;
  private int readCount;

  SignatureTransaction(Algorithm algorithm, TxDescriptor descriptor, boolean eager) {
    super(algorithm, descriptor);
    this.eager = eager;
    this.reads = new WordSignature(algorithm.family().readBits());
    this.writes = new WordSignature(algorithm.family().writeBits());
  }

  @Override
  public void begin() {
    readCount = 0;
    status.set(Status.RUNNING);
  }

  @Override
  public long fetch(BlockView access, long offset, int width, long loadedTooEarly) {
    long word = access.wordAt(offset);
    if (reads.add(word)) {
      VarHandle.fullFence();
    }
    for (TxDescriptor other : Domain.descriptors()) {
      if (other.occupant() instanceof SignatureTransaction rival && rival != this) {
        awaitWriter(rival, word, PATIENCE);
      }
    }
    long value = access.load(offset, width);
    reach(Step.LOADED);
    VarHandle.loadLoadFence();
    check();
    readCount++;
    return value;
  }

  private void awaitWriter(SignatureTransaction rival, long word, int patience) {
    for (int rounds = 0; rival.writes.mayHold(word); ) {
      rounds = pause(rounds, patience);
    }
  }

  @Override
  public void check() {
    if (status.get() == Status.DOOMED) {
      throw conflict();
    }
  }

  /**
   * A reduction waits for the commit even here, so that it conflicts with no other. So does a write
   * of a file, which a crash would not undo.
   */
  @Override
  public boolean claim(BlockView access, int op, long offset) {
    if (!eager || Op.kind(op) != Op.SET || access.mayBeFile) {
      return false;
    }
    if (!dirty) {
      dirty = true;
    }
    long word = access.wordAt(offset);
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
        awaitWriter(rival, word, other.number < descriptor.number ? SHORT_PATIENCE : PATIENCE);
        if (rival.reads.mayHold(word)) {
          rival.status.compareAndSet(Status.RUNNING, Status.DOOMED);
        }
      }
    }
  }

  @Override
  public void commit() {
    if (!redo.isEmpty()) {
      claimWaitingWrites();
    }
    if (dirty) {
      if (!status.compareAndSet(Status.RUNNING, Status.COMMITTED)) {
        throw conflict();
      }
      reach(Step.WRITE_BACK);
      writeBack();
      reach(Step.RELEASE);
      dirty = false;
      awaitStragglers();
    }
    release();
  }

  private void claimWaitingWrites() {
    for (int rounds = 0; WRITING_BACK.get() || !WRITING_BACK.compareAndSet(false, true); ) {
      rounds = pause(rounds, Integer.MAX_VALUE);
    }
    holdsWriteBack = true;
    check();
    for (int entry = 0; entry < redo.size; entry++) {
      var _ = writes.add(redo.word(entry));
    }
    dirty = true;
    VarHandle.fullFence();
    for (int entry = 0; entry < redo.size; entry++) {
      fetchExclusive(redo.word(entry));
    }
  }

  /** What this commit made private must not be reached by a late undo or write-back. */
  private void awaitStragglers() {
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

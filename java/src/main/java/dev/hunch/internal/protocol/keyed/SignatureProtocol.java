package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.report.Tally;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * STMlite (Mehrara, Hao, Hsu and Mahlke). A chunk keeps signatures of its reads and writes, and no
 * read log. When its turn comes it enters the pre-commit log, and the {@link CommitManager} checks
 * it against the commit log. The chunk then writes back by itself.
 *
 * <p>The commit log has an entry for each slot, which is enough: a chunk's snapshot is less than a
 * window before it, and it is checked before the entries since then are reused.
 */
public final class SignatureProtocol extends KeyedProtocol<SignatureProtocol.Transaction>
    implements CommitManager.Client {
  /** A chunk that has outlived this many commits is suspected of being a zombie. */
  private static final int ZOMBIE_AGE = 2;

  private static final int SPINS_BEFORE_PARKING = 256;

  // Each slot has three signatures.
  private static final int READS = 0;
  private static final int WRITES = 1;
  private static final int COMMITTED = 2;
  private static final int KINDS = 3;

  private final Signature[] signatures;

  /** The chunk of each entry in the commit log. Set by the head once the entry is empty. */
  private final AtomicLongArray commitVersions;

  /** By slot. Set by the chunk's thread; cleared atomically by the manager, after its verdict. */
  private final AtomicReferenceArray<@Nullable Transaction> preCommitLog;

  /** The head's entry in the commit log. Head only. */
  private Signature committing;

  /** The chunk after which zombies are to be looked for. Written by the head; volatile. */
  private volatile long lastRetired = KeyedJournal.NO_CHUNK;

  /** The last one after which they were. The manager's own. */
  private long lastSearched = KeyedJournal.NO_CHUNK;

  private SignatureProtocol(RunContext run) throws CannotSpeculate {
    super(run);
    this.signatures = Signature.allocate(run, KINDS * run.slots());
    this.commitVersions = new AtomicLongArray(run.slots());
    this.preCommitLog = new AtomicReferenceArray<>(run.slots());
    this.committing = signature(COMMITTED, 0);
  }

  /** The protocol for a run, with the manager serving it until {@link #close}. */
  public static SignatureProtocol managed(RunContext run) throws CannotSpeculate {
    SignatureProtocol protocol = new SignatureProtocol(run);
    run.manager().join(protocol);
    return protocol;
  }

  private Signature signature(int kind, int slot) {
    return signatures[slot * KINDS + kind];
  }

  @Override
  public Journal newJournal(BufferPool pool) {
    return new Transaction(pool);
  }

  @Override
  void opened(long chunk) {
    committing = signature(COMMITTED, slotOf(chunk));
    committing.clear();
    commitVersions.set(slotOf(chunk), chunk);
  }

  @Override
  void aboutToWrite(long key) {
    var _ = committing.add(key);
  }

  @Override
  void retired(long chunk) {
    for (long later = chunk + 2; later <= newest(); later++) {
      if (suspectAt(later, chunk + 1) != null) {
        lastRetired = chunk;
        run.manager().wake();
        return;
      }
    }
  }

  private @Nullable Transaction suspectAt(long chunk, long head) {
    Transaction running = journalOf(chunk);
    return running != null && !running.isDoomed() && head - running.snapshot() >= ZOMBIE_AGE
        ? running
        : null;
  }

  @Override
  public void serve() {
    for (int slot = 0; slot < run.slots(); slot++) {
      Transaction ready = preCommitLog.get(slot);
      if (ready != null) {
        ready.granted = !conflicts(slot, ready.snapshot());
        Thread waiter = ready.waiter;
        preCommitLog.set(slot, null);
        LockSupport.unpark(waiter);
      }
    }
    long retired = lastRetired;
    if (retired != lastSearched) {
      lastSearched = retired;
      killZombies(retired + 1);
    }
  }

  /** The head is left out: it is checked in any case. */
  private void killZombies(long head) {
    for (long later = head + 1; later <= newest(); later++) {
      Transaction suspect = suspectAt(later, head);
      if (suspect != null && conflicts(slotOf(later), suspect.snapshot())) {
        suspect.doom();
      }
    }
  }

  /** Whether a slot's reads meet the writes of chunk {@code snapshot} or a later one. */
  private boolean conflicts(int slot, long snapshot) {
    // A write is reported before it is stored, so the reports must be read after the values.
    VarHandle.loadLoadFence();
    for (int entry = 0; entry < run.slots(); entry++) {
      if (commitVersions.get(entry) >= snapshot
          && signature(READS, slot).intersects(signature(COMMITTED, entry))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close(Tally tally) {
    run.manager().leave(this);
  }

  final class Transaction extends KeyedJournal {
    private Signature reads = signature(READS, 0);
    private Signature writes = signature(WRITES, 0);

    /** Written by the chunk's thread, and published by the pre-commit log. */
    private @Nullable Thread waiter;

    /** Written by the manager, and published by the pre-commit log. */
    private boolean granted;

    private Transaction(BufferPool pool) {
      super(SignatureProtocol.this, pool);
    }

    @Override
    void start() {
      reads = signature(READS, slotOf(chunk()));
      writes = signature(WRITES, slotOf(chunk()));
      reads.clear();
      writes.clear();
      enlist(this, chunk());
    }

    @Override
    long read(KeyedBuffer buffer, long offset, int width, long loaded) {
      if (writes.mayHold(buffer.space, offset, width)) {
        // A false hit finds no copy, and ends in load().
        return super.read(buffer, offset, width, loaded);
      }
      var _ = reads.add(buffer.space, offset, width);
      return loaded;
    }

    @Override
    long load(KeySpace space, long offset, int width) {
      var _ = reads.add(space, offset, width);
      return space.group.span.load(offset, width);
    }

    @Override
    void write(KeyedBuffer buffer, int op, long offset, long operand) {
      var _ = writes.add(buffer.space, offset, Op.width(op));
      super.write(buffer, op, offset, operand);
    }

    /** With no copy of what was read, only the signatures can tell that two reads agreed. */
    @Override
    public boolean endedStale() {
      return isStale() || conflicts(slotOf(chunk()), snapshot());
    }

    @Override
    boolean readsStand() {
      int slot = slotOf(chunk());
      // A stack overflow may have ended an earlier wait, and its verdict would not be for this one.
      awaitVerdict(slot);
      waiter = Thread.currentThread();
      preCommitLog.set(slot, this);
      awaitVerdict(slot);
      return granted;
    }

    private void awaitVerdict(int slot) {
      for (int spins = 0; preCommitLog.get(slot) != null; spins++) {
        if (spins == 0) {
          run.manager().wake();
        } else if (spins < SPINS_BEFORE_PARKING) {
          Thread.onSpinWait();
        } else {
          LockSupport.park(this);
        }
      }
    }
  }
}

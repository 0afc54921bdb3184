package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.settings.Settings.Consistency;
import java.lang.invoke.VarHandle;

/**
 * The commit-time invalidation of ReduxSTM (Pedrero, Gutierrez, Romero and Plata). A chunk that
 * retires kills the later ones whose reads meet its writes, so none has anything to validate.
 *
 * <p><b>No conflict is missed.</b> The head stores, fences, and looks at the read signatures; a
 * reader adds to its signature, fences, and loads. So the head sees the read, or the reader sees
 * the head's last value.
 */
public final class InvalidationProtocol extends KeyedProtocol<InvalidationProtocol.Reader> {
  private final Consistency consistency;
  private final WriteCount writeCount = new WriteCount();

  /** The reads of each slot, and then {@link #writes}. */
  private final Signature[] signatures;

  /** What the head has written or reduced so far. */
  private final Signature writes;

  public InvalidationProtocol(RunContext run) throws CannotSpeculate {
    super(run);
    this.consistency = run.settings().consistency();
    this.signatures = Signature.allocate(run, run.slots() + 1);
    this.writes = signatures[run.slots()];
  }

  @Override
  public Journal newJournal(BufferPool pool) {
    return new Reader(pool);
  }

  @Override
  void aboutToWrite(long key) {
    if (writes.add(key) && consistency == Consistency.OPAQUE) {
      writeCount.increment();
    }
  }

  @Override
  void retired(long chunk) {
    VarHandle.fullFence();
    for (long later = chunk + 1; later <= newest(); later++) {
      Reader reader = journalOf(later);
      if (reader != null && signatures[slotOf(later)].intersects(writes)) {
        reader.doom();
      }
    }
    // A reader that finds the writes gone must find its doom.
    VarHandle.storeStoreFence();
    writes.clear();
  }

  final class Reader extends KeyedJournal {
    private Signature reads = signatures[0];
    private long writesChecked;

    private Reader(BufferPool pool) {
      super(InvalidationProtocol.this, pool);
    }

    @Override
    void start() {
      reads = signatures[slotOf(chunk())];
      reads.clear();
      enlist(this, chunk());
    }

    @Override
    long load(KeySpace space, long offset, int width) {
      if (reads.add(space, offset, width)) {
        VarHandle.fullFence();
      }
      long bits = space.group.span.load(offset, width);
      if (consistency != Consistency.SERIALIZABLE) {
        // The order of the head's steps is report, store, doom, clear; these loads go against it.
        VarHandle.loadLoadFence();
        if (writes.mayHold(space, offset, width) || earlierReadIsOverwritten()) {
          doom();
        }
        VarHandle.loadLoadFence();
        rollBackIfDoomed();
      }
      return bits;
    }

    private boolean earlierReadIsOverwritten() {
      long before = writesChecked;
      writesChecked = writeCount.get();
      return writesChecked != before && reads.intersects(writes);
    }

    @Override
    boolean readsStand() {
      return !isDoomed();
    }
  }
}

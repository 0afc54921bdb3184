package dev.hunch.internal.protocol.keyed;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.BufferPool.Block;
import java.lang.invoke.VarHandle;

/** A chunk under {@link TimestampProtocol}: it logs when it first read each word. */
final class TimestampJournal extends KeyedJournal {
  private final TimestampProtocol protocol;

  /** For each read, the word's place in the table, and the oldest chunk not then in memory. */
  private Block reads;

  private long readCount;
  private boolean readsOverflowed;
  private long writesChecked;

  TimestampJournal(TimestampProtocol protocol, BufferPool pool) {
    super(protocol, pool);
    this.protocol = protocol;
    pool.reclaim();
    this.reads = pool.lend();
  }

  @Override
  void start() {
    readCount = 0;
    readsOverflowed = false;
    protocol.enlist(this, chunk());
  }

  @Override
  public void discard() {
    super.discard();
    reads = pool.lend();
  }

  @Override
  long load(KeySpace space, long offset, int width) {
    // The time is taken first: a chunk that retires after the load may have stored after it too.
    int time = (int) Math.max(protocol.order(), snapshot());
    long bits = space.group.span.load(offset, width);
    long last = space.keyOf(offset + width - 1);
    for (long key = space.keyOf(offset); key <= last; key++) {
      int place = protocol.placeOf(key);
      log(place, time);
      if (!isConsistent(place, time)) {
        doom();
        throw Running.abandon();
      }
    }
    return bits;
  }

  private void log(int place, int time) {
    if (!reads.reserve((readCount + 1) * Long.BYTES)) {
      readsOverflowed = true;
      throw Running.abandon();
    }
    reads.memory().setAtIndex(JAVA_LONG, readCount++, (long) time << Integer.SIZE | place);
  }

  /** Whether the body may see the value that was just loaded. */
  private boolean isConsistent(int place, int time) {
    // The stamp is written before the value, so it must be read after it.
    VarHandle.loadLoadFence();
    return switch (protocol.consistency) {
      case SERIALIZABLE -> true;
      case VIRTUAL_WORLD -> !protocol.writtenSince(place, (int) snapshot());
      case OPAQUE -> !protocol.writtenSince(place, time) && earlierReadsStand();
    };
  }

  private boolean earlierReadsStand() {
    long before = writesChecked;
    writesChecked = protocol.writes.get();
    return writesChecked == before || readsStand();
  }

  @Override
  boolean readsStand() {
    for (long i = 0; i < readCount; i++) {
      long read = reads.memory().getAtIndex(JAVA_LONG, i);
      if (protocol.writtenSince((int) read, (int) (read >>> Integer.SIZE))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long usedBytes() {
    return super.usedBytes() + readCount * Long.BYTES;
  }

  @Override
  public boolean overflowed() {
    return readsOverflowed || super.overflowed();
  }
}

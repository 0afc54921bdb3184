package dev.hunch.internal.protocol.keyed;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.protocol.CannotSpeculate;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.settings.Settings.Consistency;
import java.lang.foreign.MemorySegment;

/**
 * The timestamp algorithm of ReduxSTM (Pedrero, Gutierrez, Romero and Plata). A hashed table holds
 * the last chunk to write each word, and a chunk that finds a read overtaken kills itself.
 */
public final class TimestampProtocol extends KeyedProtocol<TimestampJournal> {
  private static final long MAX_TABLE_BYTES = 1 << 20;

  final Consistency consistency;
  final WriteCount writes = new WriteCount();

  /**
   * The low bits of the writer's number plus one, or 0. Written by the head, plainly, with a fence
   * before the store that it reports. A stamp so old that it wraps round is a false conflict.
   */
  private final MemorySegment stamps;

  private final int shift;

  public TimestampProtocol(RunContext run) throws CannotSpeculate {
    super(run);
    this.consistency = run.settings().consistency();
    this.stamps = SharedTables.atMost(run, 1, MAX_TABLE_BYTES).table(0);
    this.shift = Long.numberOfTrailingZeros(stamps.byteSize() / Integer.BYTES);
  }

  @Override
  public Journal newJournal(BufferPool pool) {
    return new TimestampJournal(this, pool);
  }

  @Override
  void aboutToWrite(long key) {
    stamps.setAtIndex(JAVA_INT, placeOf(key), (int) writer() + 1);
    if (consistency == Consistency.OPAQUE) {
      writes.increment();
    }
  }

  int placeOf(long key) {
    return KeySpace.hash(key, shift);
  }

  /** Whether {@code chunk}, or a later one, has begun to write a word with this place. */
  boolean writtenSince(int place, int chunk) {
    return stamps.getAtIndex(JAVA_INT, place) - chunk > 0;
  }
}

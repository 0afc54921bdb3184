package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.Buffer;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.FileLog;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.protocol.value.ValueJournal;
import dev.hunch.internal.threads.Crew;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A chunk's journal under a {@link KeyedProtocol}. It buffers writes and reductions; a subclass
 * says how a value is fetched, and whether what was fetched still stands.
 */
abstract class KeyedJournal extends Journal {
  static final long NO_CHUNK = -1;

  private static final KeyedBuffer[] NO_BUFFERS = {};

  final BufferPool pool;

  private final KeyedProtocol<?> protocol;
  private final FileLog files;

  /** Replaced, never changed, by the journal's thread; volatile for the chunks that look in. */
  private volatile KeyedBuffer[] buffers = NO_BUFFERS;

  /** The chunk that others may find here. Written by the journal's thread; volatile. */
  private volatile long published = NO_CHUNK;

  /** Written by the journal's thread, before {@link #published}; volatile. */
  private volatile long snapshot;

  /**
   * Set by any thread, cleared by the journal's before it reads anything; volatile. A doom that was
   * meant for the attempt before costs a squash, and no more.
   */
  private volatile boolean doomed;

  private long chunk;

  KeyedJournal(KeyedProtocol<?> protocol, BufferPool pool) {
    this.protocol = protocol;
    this.pool = pool;
    this.files = new FileLog(pool);
  }

  /** Forgets the reads of the chunk before, and enlists with the protocol. */
  abstract void start();

  /** Fetches a cell of which the chunk has no copy, and notes the read. */
  abstract long load(KeySpace space, long offset, int width);

  /** Whether no earlier chunk has overtaken a read. Head only. */
  abstract boolean readsStand();

  /** The bits that the chunk sees in a cell, where memory held {@code loaded} a moment ago. */
  long read(KeyedBuffer buffer, long offset, int width, long loaded) {
    rollBackIfDoomed();
    return buffer.copies.read(offset, width);
  }

  void write(KeyedBuffer buffer, int op, long offset, long operand) {
    rollBackIfDoomed();
    buffer.copies.table.write(op, offset, operand);
  }

  @Override
  public final void begin(long chunk, long snapshot) {
    withdraw();
    this.chunk = chunk;
    this.snapshot = snapshot;
    if (buffers.length == 0 || isOutdated() || viewCount() > ValueJournal.VIEWS_KEPT) {
      discard();
      protocol.run.expected().forEach(this::of);
    }
    for (KeyedBuffer buffer : buffers) {
      buffer.copies.table.clear();
    }
    files.clear();
    start();
    doomed = false;
    published = chunk;
  }

  @Override
  public void discard() {
    withdraw();
    buffers = NO_BUFFERS;
    forgetViews();
    files.discard();
    pool.reclaim();
  }

  @Override
  protected final View create(Region region) {
    KeySpace space = protocol.spaceOf(region);
    if (space == null) {
      throw Running.abandon();
    }
    KeyedBuffer buffer = bufferOf(space);
    if (buffer == null) {
      buffer = new KeyedBuffer(this, space, pool);
      KeyedBuffer[] more = Arrays.copyOf(buffers, buffers.length + 1);
      more[more.length - 1] = buffer;
      buffers = more;
    }
    View view = buffer.viewOf(region);
    return space.group.mayBeFile ? files.around(view) : view;
  }

  /** Any thread. */
  final @Nullable KeyedBuffer bufferOf(KeySpace space) {
    for (KeyedBuffer buffer : buffers) {
      if (buffer.space == space) {
        return buffer;
      }
    }
    return null;
  }

  final KeyedBuffer[] buffers() {
    return buffers;
  }

  final long chunk() {
    return chunk;
  }

  final long snapshot() {
    return snapshot;
  }

  final boolean holds(long wanted) {
    return published == wanted;
  }

  /** Hides the chunk from the others. */
  final void withdraw() {
    published = NO_CHUNK;
  }

  /** Squashes the chunk, which unwinds at its next access. Any thread. */
  final void doom() {
    doomed = true;
  }

  final boolean isDoomed() {
    return doomed;
  }

  final void rollBackIfDoomed() {
    if (doomed) {
      throw Running.abandon();
    }
  }

  @Override
  public final boolean isStale() {
    // The loads that the checks vouch for must not drift past them.
    VarHandle.loadLoadFence();
    boolean stale = doomed || protocol.aliases.isIncomplete();
    for (KeyedBuffer buffer : buffers) {
      stale |= buffer.space.missesWritesSince(snapshot);
    }
    return stale;
  }

  @Override
  public final boolean isOutdated() {
    boolean outdated = false;
    for (KeyedBuffer buffer : buffers) {
      outdated |= buffer.space.group.isReplaced();
    }
    return outdated;
  }

  @Override
  public long usedBytes() {
    long used = files.usedBytes();
    for (KeyedBuffer buffer : buffers) {
      used += buffer.copies.table.usedBytes();
    }
    return used;
  }

  @Override
  public final boolean isNearlyFull() {
    return usedBytes() > pool.limit() / 4;
  }

  @Override
  public boolean overflowed() {
    boolean overflowed = files.overflowed();
    for (KeyedBuffer buffer : buffers) {
      overflowed |= buffer.copies.table.overflowed();
    }
    return overflowed;
  }

  @Override
  public final boolean validate() {
    for (KeyedBuffer buffer : buffers) {
      // The head must meet a closed arena at the right access.
      if (buffer.copies.table.hasWrites() && !buffer.space.group.span.isAlive()) {
        return false;
      }
    }
    return !isStale() && readsStand();
  }

  @Override
  public final void commit() {
    protocol.open(chunk);
    for (KeyedBuffer buffer : buffers) {
      Buffer writes = buffer.copies.table;
      if (writes.hasWrites()) {
        buffer.reportWrites(protocol);
        // A reader that sees a store must also see its report.
        VarHandle.storeStoreFence();
        if (!buffer.space.group.mayBeFile) {
          writes.commit(Crew.ALONE);
        }
      }
    }
    files.commit();
    withdraw();
  }

  @Override
  public void review() {}
}

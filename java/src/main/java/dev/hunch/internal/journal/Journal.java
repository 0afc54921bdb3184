package dev.hunch.internal.journal;

import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.buffer.view.FileLog;
import dev.hunch.internal.memory.ArrayData;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Buffers the reads and writes of a chunk that runs ahead through views, with a {@link GroupBuffer}
 * for each group of arrays that it uses. The head validates and commits it.
 */
public class Journal extends Views {
  /**
   * Views are reused by the next chunk only up to this number, since each adds to the cost of every
   * chunk.
   */
  public static final int VIEWS_KEPT = 64;

  final List<GroupBuffer> groupBuffers = new ArrayList<>();
  final FileLog files;

  private final ValueProtocol protocol;
  private final BufferPool pool;
  private long chunk;
  private long snapshot;
  private boolean poolWasReset;

  /** The buffer that last made the chunk stale or invalid. */
  private @Nullable GroupBuffer culprit;

  public Journal(ValueProtocol protocol, BufferPool pool) {
    this.protocol = protocol;
    this.pool = pool;
    this.files = new FileLog(pool);
  }

  /**
   * Starts a chunk, forgetting the one before.
   *
   * @param snapshot the oldest chunk not yet fully committed; all before it is in memory
   */
  public void begin(long chunk, long snapshot) {
    this.chunk = chunk;
    this.snapshot = snapshot;
    culprit = null;
    // The chunk may have overflowed because slabs that grew for an earlier loop take up the limit.
    boolean lackedRoom = overflowed() && !poolWasReset;
    if (lackedRoom) {
      poolWasReset = true;
      pool.clear();
    }
    if (lackedRoom || viewCount() == 0 || isOutdated() || viewCount() > VIEWS_KEPT) {
      discard();
      protocol.expected.forEach(this::of);
    }
    for (int i = 0; i < groupBuffers.size(); i++) {
      groupBuffers.get(i).buffer.clear();
    }
    files.clear();
  }

  /** Called when the chunk stops running ahead, unless it threw. */
  public void end() {
    for (int i = 0; i < groupBuffers.size(); i++) {
      if (!groupBuffers.get(i).group.mayBeFile) {
        groupBuffers.get(i).buffer.prepareCommit(protocol.sharing, chunk);
      }
    }
  }

  /** Drops the views and their buffers, which a stack overflow may have left half-updated. */
  public void discard() {
    forgetViews();
    groupBuffers.clear();
    files.discard();
    pool.reclaim();
  }

  @Override
  protected View create(ArrayData data) {
    TrackedArray tracked = protocol.aliases.trackedArrayOf(data);
    if (tracked == null) {
      throw CurrentAttempt.abandon();
    }
    AliasGroup group = tracked.group;
    View view = groupBufferOf(group).viewOf(data);
    return group.mayBeFile ? files.around(view) : view;
  }

  private GroupBuffer groupBufferOf(AliasGroup group) {
    for (GroupBuffer groupBuffer : groupBuffers) {
      if (groupBuffer.group == group) {
        return groupBuffer;
      }
    }
    GroupBuffer groupBuffer = new GroupBuffer(group, pool, protocol.simd);
    groupBuffers.add(groupBuffer);
    return groupBuffer;
  }

  /**
   * Whether an earlier chunk is already known to have written something that this one read. It is
   * cheap, and may be called at any time.
   */
  public boolean isStale() {
    // The chunk's plain loads must not be reordered after the check of their stamps.
    VarHandle.loadLoadFence();
    for (int i = 0; i < groupBuffers.size(); i++) {
      GroupBuffer groupBuffer = groupBuffers.get(i);
      if (groupBuffer.group.isReplaced()
          || (groupBuffer.strategy.readsInPlace() && groupBuffer.group.writtenSince(snapshot))) {
        culprit = groupBuffer;
        return true;
      }
    }
    return protocol.aliases.isIncomplete();
  }

  /**
   * Whether a group, a strategy or the size of a log has changed since {@link #begin}, so that a
   * retry could succeed.
   */
  public boolean isOutdated() {
    for (int i = 0; i < groupBuffers.size(); i++) {
      GroupBuffer groupBuffer = groupBuffers.get(i);
      if (groupBuffer.group.isReplaced()
          || groupBuffer.strategy != groupBuffer.group.accessProfile.strategy()
          || groupBuffer.buffer.wantsRestart()) {
        return true;
      }
    }
    return false;
  }

  /** Whether the chunk should stop here and wait to be head, before its buffers overflow. */
  public boolean isNearlyFull() {
    return usedBytes() > pool.limit() / 4;
  }

  /** The buffer memory that the chunk has filled. */
  public long usedBytes() {
    long used = files.usedBytes();
    for (int i = 0; i < groupBuffers.size(); i++) {
      used += groupBuffers.get(i).buffer.usedBytes();
    }
    return used;
  }

  public boolean overflowed() {
    for (int i = 0; i < groupBuffers.size(); i++) {
      if (groupBuffers.get(i).buffer.overflowed()) {
        return true;
      }
    }
    return files.overflowed();
  }

  /** Whether the chunk read what it would have read in order. Head only; changes nothing. */
  public boolean validate() {
    if (isStale()) {
      return false;
    }
    for (int i = 0; i < groupBuffers.size(); i++) {
      if (!groupBuffers.get(i).isValid(protocol.sharing)) {
        culprit = groupBuffers.get(i);
        return false;
      }
    }
    return true;
  }

  /** Stores the writes of a valid chunk in memory. Head only. */
  public void commit() {
    for (int i = 0; i < groupBuffers.size(); i++) {
      GroupBuffer groupBuffer = groupBuffers.get(i);
      if (groupBuffer.buffer.hasWrites()) {
        groupBuffer.group.trackedArrays.getFirst().announceWrites(chunk);
        if (!groupBuffer.group.mayBeFile) {
          groupBuffer.buffer.commit(protocol.sharing);
        }
      }
    }
    files.commit();
  }

  /** Counts a squash against the array that last made the chunk fail, where that is known. */
  public void blame() {
    if (culprit != null) {
      culprit.group.accessProfile.squashes++;
    }
  }

  /**
   * Updates the access profiles from a chunk that is about to be committed or squashed. Head only.
   */
  public void review() {
    boolean measure = protocol.accessProfiles.countChunk();
    for (int i = 0; i < groupBuffers.size(); i++) {
      groupBuffers.get(i).review(measure);
    }
  }
}

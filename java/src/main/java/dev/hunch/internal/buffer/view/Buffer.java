package dev.hunch.internal.buffer.view;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.buffer.view.BufferPool.Slab;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.WorkSharing;
import java.lang.foreign.MemorySegment;

/** Holds the reads and writes of a speculative attempt on one span of memory. */
public abstract class Buffer {
  private boolean overflowed;

  /**
   * Whether every value that was read is still in memory. A large buffer shares the work with idle
   * threads.
   */
  public abstract boolean matchesMemory(WorkSharing sharing);

  /** Called when a chunk stops running ahead, to do now what would shorten its commit. */
  public void prepareCommit(WorkSharing sharing, long chunk) {}

  /** Stores the writes in memory. A large buffer shares the work with idle threads. */
  public abstract void commit(WorkSharing sharing);

  /** As {@link #matchesMemory}, but against what another attempt sees, a cell at a time. */
  public abstract boolean matches(Store store);

  /** As {@link #commit}, but into another attempt's buffers, a cell at a time. */
  public abstract void commitTo(Store store);

  public abstract boolean hasWrites();

  public abstract long usedBytes();

  /** Empties the buffer, keeping its memory. */
  public void clear() {
    overflowed = false;
  }

  /** Whether the attempt was abandoned because this buffer could not grow. */
  public boolean overflowed() {
    return overflowed;
  }

  /** Whether this buffer abandoned the attempt for a reason that will not recur after a restart. */
  public boolean wantsRestart() {
    return false;
  }

  /** The slab's memory, with at least {@code bytes}; abandons the attempt at the limit. */
  protected final MemorySegment reserve(Slab slab, long bytes) {
    if (!slab.reserve(bytes)) {
      throw overflow();
    }
    return slab.memory();
  }

  /** Dooms the attempt because the buffer is full. The caller must throw the result. */
  protected final AbortSignal overflow() {
    overflowed = true;
    return CurrentAttempt.abandon();
  }
}

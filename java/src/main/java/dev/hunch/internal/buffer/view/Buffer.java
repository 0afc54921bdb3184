package dev.hunch.internal.buffer.view;

import dev.hunch.internal.attempt.AbortSignal;
import dev.hunch.internal.attempt.CurrentAttempt;
import dev.hunch.internal.buffer.view.BufferPool.Slab;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.WorkSharing;
import java.lang.foreign.MemorySegment;

/** What a speculative attempt has done to one span of memory. */
public abstract class Buffer {
  private boolean overflowed;

  /** Whether every value that was read is the one now in memory. A large buffer asks for help. */
  public abstract boolean matchesMemory(WorkSharing sharing);

  /** Called when a chunk stops running ahead, to do now what would shorten its commit. */
  public void prepareCommit(WorkSharing sharing, long chunk) {}

  /** Makes the writes real. A large buffer asks for help. */
  public abstract void commit(WorkSharing sharing);

  /** {@link #matchesMemory} against another attempt's picture of memory, a cell at a time. */
  public abstract boolean matches(Store store);

  /** {@link #commit} into another attempt's picture of memory, a cell at a time. */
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

  /** Whether this buffer abandoned the attempt for a reason that a restart will not meet again. */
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

  /** Dooms the attempt for want of room. Throw the result. */
  protected final AbortSignal overflow() {
    overflowed = true;
    return CurrentAttempt.abandon();
  }
}

package dev.hunch.internal.buffer;

import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.buffer.BufferPool.Block;
import dev.hunch.internal.memory.Store;
import dev.hunch.internal.threads.Crew;
import java.lang.foreign.MemorySegment;

/** What a speculative attempt has done to one span of memory. */
public abstract class Buffer {
  private boolean overflowed;

  /** Whether every value that was read is the one now in memory. A large buffer asks for help. */
  public abstract boolean matchesMemory(Crew crew);

  /** Called when a chunk stops running ahead, to do now what would shorten its commit. */
  public void prepareCommit(Crew crew, long chunk) {}

  /** Makes the writes real. A large buffer asks for help. */
  public abstract void commit(Crew crew);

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

  /** The block's memory, with at least {@code bytes}; abandons the attempt at the limit. */
  protected final MemorySegment reserve(Block block, long bytes) {
    if (!block.reserve(bytes)) {
      throw overflow();
    }
    return block.memory();
  }

  /** Dooms the attempt for want of room. Throw the result. */
  protected final Abandoned overflow() {
    overflowed = true;
    return Running.abandon();
  }
}

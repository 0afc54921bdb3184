package dev.hunch.internal.run.fork;

import dev.hunch.Block;
import dev.hunch.internal.buffer.view.BufferPool;
import org.jspecify.annotations.Nullable;

/**
 * The second block of an {@code inOrder}, offered to other threads while its parent runs the first.
 *
 * <pre>
 *   OFFERED --taken--> RUNNING --> DONE --joined--> GONE
 *      |                  |          |
 *      +------------------+----------+--reclaimed or cancelled--> GONE
 * </pre>
 */
final class Fork {
  enum State {
    OFFERED,
    RUNNING,
    DONE,
    GONE
  }

  final Strand parent;
  final Block<?> block;
  final BufferPool pool;
  final ForkTiming timing;

  /** Written under the lock of {@link Forks}; volatile, which publishes {@link #strand}. */
  volatile State state = State.OFFERED;

  /** Set under the lock of {@link Forks}; volatile for the thread that runs the block. */
  volatile boolean cancelled;

  /**
   * Set by a parent that runs in place and has reached the join, which means that all the code
   * before the block has taken effect; volatile, which publishes that memory.
   */
  volatile boolean awaited;

  /** Set by the thread that runs the block, once it has gone in place; volatile. */
  volatile boolean promoted;

  /** Written by the thread that runs the block, before it is {@code DONE}. */
  @Nullable Strand strand;

  Fork(Strand parent, Block<?> block, BufferPool pool) {
    this.parent = parent;
    this.block = block;
    this.pool = pool;
    this.timing = new ForkTiming(parent.blocks);
  }

  boolean descendsFrom(Fork ancestor) {
    Fork above = parent.fork;
    return above != null && (above.equals(ancestor) || above.descendsFrom(ancestor));
  }
}

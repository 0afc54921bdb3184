package dev.hunch.internal.protocol;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.report.Tally;
import org.jspecify.annotations.Nullable;

/** A protocol's state for one run of one loop. Any thread may call it. */
public interface Protocol {
  /** Called before each episode, while no chunk is under way. */
  default void join(Scheduler scheduler) {}

  /** State for running chunks ahead, one after another, with buffers from {@code pool}. */
  Journal newJournal(BufferPool pool);

  /** State for running chunks in place, one after another. */
  HeadViews newHeadViews();

  /** Called by each head, after its commit or squash and before it runs anything in place. */
  default void maintain() {}

  /** Whether a journal may ever answer {@link Journal#wasRolledBack} with true. */
  default boolean rollsBack() {
    return false;
  }

  /** Why nothing more can run ahead in this loop, or null. */
  @Nullable String obstacle();

  /** Called by the head when all of a chunk is in memory, before the next becomes the head. */
  default void retire(long chunk) {}

  /** Ends the run, once no chunk is under way, and adds what the protocol has counted. */
  default void close(Tally tally) {}
}

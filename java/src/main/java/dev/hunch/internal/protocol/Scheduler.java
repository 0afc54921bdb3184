package dev.hunch.internal.protocol;

import dev.hunch.internal.threads.Crew;

/** What a protocol may ask of the window that runs its chunks. */
public interface Scheduler extends Crew {
  /** The oldest chunk not yet retired. A volatile read, so all before it is seen in memory. */
  long head();

  int threads();

  /** The most chunks that can be under way at once, the head included. */
  int width();

  /**
   * Helps the head if it wants help, and otherwise waits a little.
   *
   * @param rounds 0 at first, and then what the call before returned
   */
  int idle(int rounds);

  /** Makes a stack that is nearly full overflow now, and not half-way through what follows. */
  void requireHeadroom();
}

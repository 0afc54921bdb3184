package dev.hunch.internal.run.window;

/**
 * Runs one chunk at a time, ahead and then as the head. Its fields belong to the thread that holds
 * the chunk; the {@link Window}'s hand-offs publish them to the next.
 */
abstract class Slot {
  // What it has counted since the last episode ended.
  long speculativeIterations;
  long squashes;
  long overflows;
  long warmth;
  long committedBytes;

  abstract void assign(Window window, long chunk, long start, long end);

  /** Runs the chunk into its buffers, until it ends, fails or becomes the head. */
  abstract void runAhead();

  /** Whether a left chunk should run ahead again. Only a hint to a thread that does not hold it. */
  boolean wantsRestart() {
    return false;
  }

  /** As head: commits what ran ahead, as far as it is valid. */
  abstract void settle() throws Throwable;

  /** After {@link #settle}: whether some of the chunk is still to run. */
  abstract boolean hasRest();

  /**
   * After {@link #settle}: runs the rest.
   *
   * @return the first iteration not run
   */
  abstract long finish() throws Throwable;

  /** Throws away what ran ahead, if anything did. */
  abstract void cancel(boolean willRunAgain);
}

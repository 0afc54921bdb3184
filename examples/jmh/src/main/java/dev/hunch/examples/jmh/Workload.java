package dev.hunch.examples.jmh;

import dev.hunch.Hunch;
import dev.hunch.Report;

/**
 * The code to time, in a plain version and a Hunch version. Every instance must have the same
 * input, so seed any random data.
 */
interface Workload {
  /** Restores what a run changes. It is not timed. */
  void reset();

  /**
   * Runs the plain version. It should take a millisecond or more, since JMH reads the clock around
   * each call.
   */
  void runPlain();

  /** Runs the Hunch version. */
  Report run(Hunch hunch);

  /** The arrays and numbers that must have the same bits after either version. */
  Object[] results();
}

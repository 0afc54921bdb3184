package dev.hunch.examples.jmh;

import dev.hunch.Hunch;
import dev.hunch.Report;

/** Code in two versions. Every instance must have the same input, so seed any random data. */
interface Workload {
  /** Restores what a run changes. It is not timed. */
  void reset();

  /** Should take a millisecond or more, since JMH reads the clock around each call. */
  void runPlain();

  Report run(Hunch hunch);

  /** The arrays and numbers that must have the same bits after either version. */
  Object[] results();
}

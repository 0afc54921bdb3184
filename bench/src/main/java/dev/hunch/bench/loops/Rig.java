package dev.hunch.bench.loops;

import dev.hunch.bench.loops.harness.Harness;

/** Gives the STAMP command the same default number of threads as the loops. */
public final class Rig {
  private Rig() {}

  public static int defaultThreads() {
    return Harness.defaultThreads();
  }
}

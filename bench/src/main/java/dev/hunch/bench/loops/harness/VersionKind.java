package dev.hunch.bench.loops.harness;

import java.util.Locale;

/** The ways in which a workload's loop is written. */
public enum VersionKind {
  /** The sequential loop: the baseline, and the oracle for results. */
  PLAIN,
  /** The sequential loop on off-heap memory, to compare with a version on Hunch arrays. */
  SEGMENT,
  /** The loop split by hand. It shows what the cores give right now, and may regroup sums. */
  PARALLEL,
  HUNCH;

  /** Whether a result that differs from the plain loop's is an error. */
  public boolean mustBeExact() {
    return this != PARALLEL;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}

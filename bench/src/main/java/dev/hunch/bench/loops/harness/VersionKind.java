package dev.hunch.bench.loops.harness;

import java.util.Locale;

/** The kinds of version that a workload can have. */
public enum VersionKind {
  /** The sequential loop: the baseline, and the oracle for results. */
  PLAIN,
  /** The sequential loop on off-heap memory, to compare with a version on Hunch arrays. */
  SEGMENT,
  /** The loop split by hand. It is the control for a busy machine, and may regroup sums. */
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

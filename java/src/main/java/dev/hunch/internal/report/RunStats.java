package dev.hunch.internal.report;

import org.jspecify.annotations.Nullable;

/** What a run counts for its {@code Report}. Written by the calling thread alone. */
public final class RunStats {
  public static final long UNTIMED = -1;

  public long iterations;
  public long speculativeIterations;
  public long squashes;
  public long bufferBytes;
  public boolean stoppedEarly;

  /** Atomic blocks that may have had an effect which no throw undoes. */
  public long unrepeatableBlocks;

  public long elapsedNanos = UNTIMED;

  /** What the same iterations take in order; NaN if that has not been measured. */
  public double sequentialNanos = Double.NaN;

  /** Time in parallel episodes, with their serial steps. */
  public long parallelNanos;

  /**
   * Time in the steps of parallel episodes that only one thread can do: checks, validation, commits
   * and running wrong iterations again. Slices in order between the episodes are not part of it.
   */
  public long serialNanos;

  /**
   * How the body's latest parallel runs compare with those in order; NaN unless they are faster.
   */
  public float recentSpeedUp = Float.NaN;

  /** What limited the loop. */
  public String limit = "the loop is empty";

  /** Whether the body takes no {@code Tx}, and so always runs as it was written. */
  public boolean isPlain;

  /** The settings that had no effect on it, in words; or null. */
  public @Nullable String ignored;

  /**
   * Whether specialised code ran. If not, and {@link #notSpecialised} is null, the body is too new.
   */
  public boolean specialised;

  /** Why the body ran through the ordinary accessors, if it did. */
  public @Nullable String notSpecialised;

  /** Made on first need, so that a call with no copies allocates less. */
  private @Nullable RunDetails details;

  /** The stats of a loop that runs as part of another body. */
  public static RunStats nested() {
    RunStats stats = new RunStats();
    stats.limit = Limits.NESTED;
    return stats;
  }

  /** Adds time in which the caller ran iterations in order, and did nothing else. */
  public void ranInOrder(long nanos) {
    boolean isFirst = elapsedNanos == UNTIMED;
    elapsedNanos = isFirst ? nanos : elapsedNanos + nanos;
    sequentialNanos = isFirst ? (double) nanos : sequentialNanos + (double) nanos;
  }

  /** NaN if either time is unknown, or too short for the clock. */
  public double speedUp() {
    return elapsedNanos > 0 && sequentialNanos > 0
        ? sequentialNanos / (double) elapsedNanos
        : Double.NaN;
  }

  public RunDetails details() {
    if (details == null) {
      details = new RunDetails();
    }
    return details;
  }

  /** Like {@link #details}, for a reader of finished stats, which must not change them. */
  public RunDetails detailsOrNone() {
    return details != null ? details : new RunDetails();
  }
}

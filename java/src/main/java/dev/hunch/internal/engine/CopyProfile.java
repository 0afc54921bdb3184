package dev.hunch.internal.engine;

import dev.hunch.internal.report.Limits;
import dev.hunch.internal.tuning.CheckSchedule;
import dev.hunch.internal.tuning.ChunkSizer;
import dev.hunch.internal.tuning.CopyThrottle;
import dev.hunch.internal.tuning.GapSizer;
import dev.hunch.internal.tuning.RareWrites;
import dev.hunch.internal.tuning.VariantTimer;
import dev.hunch.internal.tuning.ranges.Predictor;
import org.jspecify.annotations.Nullable;

/**
 * What an engine has learned about a body whose iterations are not independent. Any caller writes
 * its fields, unsynchronised: they are hints.
 */
public final class CopyProfile {
  public final CopyThrottle throttle = new CopyThrottle();
  public final CheckSchedule checks = new CheckSchedule();
  public final ChunkSizer sizer = new ChunkSizer();
  public final Predictor predictor = new Predictor();
  public final RareWrites rareWrites = new RareWrites();

  /**
   * Decides whether the caller runs the copy in its gaps, instead of the unchanged body. The
   * unchanged body is usually faster, but a sum that it keeps in a field takes that cache line from
   * workers that read the neighbouring fields.
   */
  public final VariantTimer headCopies = new VariantTimer();

  /** Decides whether a variant of the copy runs, where the data allows one. */
  public final VariantTimer variant = new VariantTimer();

  // One for each kind of code that the caller can run in its gaps.
  public final GapSizer besideOriginal = new GapSizer();
  public final GapSizer besideCopy = new GapSizer();

  /** How many chunks in a row have read nothing that a forced protocol tracks. */
  public long writeOnlyChunks;

  /** Why the body's last check for partitions failed; null if it passed. */
  public @Nullable String dependence;

  /** How long the body's copies should run before partitions are tried again. */
  public long restNanos;

  /** What limited the body's last round of copies. */
  public String limit = Limits.THREADS;

  CopyProfile() {
    variant.favourAlternative();
  }

  public void setDependence(@Nullable String why, long nanos) {
    if (why != null || dependence != null) {
      dependence = why;
      restNanos = nanos;
    }
  }
}

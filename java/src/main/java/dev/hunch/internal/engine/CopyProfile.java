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
 * What an engine has learned about a plain body whose iterations are not independent. Any caller
 * writes its fields, unsynchronised: they are hints.
 */
public final class CopyProfile {
  public final CopyThrottle throttle = new CopyThrottle();
  public final CheckSchedule checks = new CheckSchedule();
  public final ChunkSizer sizer = new ChunkSizer();
  public final Predictor predictor = new Predictor();
  public final RareWrites rareWrites = new RareWrites();

  /**
   * Whether the caller runs the copy beside the workers, and not the unchanged body. That is
   * faster, but a sum in a field takes its cache line from workers that read its neighbours.
   */
  public final VariantTimer headCopies = new VariantTimer();

  /** Whether a variant of the copy runs, where the data allows one. */
  public final VariantTimer variant = new VariantTimer();

  // By what the caller runs.
  public final GapSizer besideOriginal = new GapSizer();
  public final GapSizer besideCopy = new GapSizer();

  /** How many chunks in a row have read nothing that a forced protocol tracks. */
  public long writeOnlyChunks;

  /** Why its last check for partitions failed; null if it passed. */
  public @Nullable String dependence;

  /** How long its copies should run before partitions are tried again. */
  public long restNanos;

  /** What held back its last round of copies. */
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

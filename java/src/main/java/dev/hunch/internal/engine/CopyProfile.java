package dev.hunch.internal.engine;

import dev.hunch.internal.report.Limits;
import dev.hunch.internal.tuning.ChunkSizer;
import dev.hunch.internal.tuning.HeadChoice;
import org.jspecify.annotations.Nullable;

/**
 * What an engine has learned about a plain body whose iterations are not independent. Any caller
 * writes its fields, unsynchronised: they are hints.
 */
public final class CopyProfile {
  public final ChunkSizer sizer = new ChunkSizer();
  public final HeadChoice head = new HeadChoice();

  /** Why its last check for partitions failed; null if it passed. */
  public @Nullable String dependence;

  /** How long its copies should run before partitions are tried again. */
  public long restNanos;

  /** What held back its last round of copies. */
  public String limit = Limits.THREADS;

  CopyProfile() {}

  public void setDependence(@Nullable String why, long nanos) {
    if (why != null || dependence != null) {
      dependence = why;
      restNanos = nanos;
    }
  }
}

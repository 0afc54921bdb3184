package dev.hunch.internal.engine;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the completed iterations of one call of a loop. The loop's caller writes the volatile
 * fields, and any thread may read them.
 */
public final class Progress {
  /** Guarded by the lock of the list in {@link RunningLoops}. */
  @Nullable Thread caller;

  private volatile long done;
  private volatile @Nullable LongSupplier episode;

  public void set(long iterations) {
    done = iterations;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // It has one writer.
  public void advance(long iterations) {
    done += iterations;
  }

  /**
   * Also takes the count from {@code iterations}, for an episode in which other threads complete
   * iterations too.
   */
  public void follow(@Nullable LongSupplier iterations) {
    episode = iterations;
  }

  long get() {
    LongSupplier latest = episode;
    return latest == null ? done : Math.max(done, latest.getAsLong());
  }
}

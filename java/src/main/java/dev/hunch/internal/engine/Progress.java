package dev.hunch.internal.engine;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** How far one call of a loop has come. Its caller writes it, and any thread may read it. */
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

  /** For an episode in which other threads complete iterations too. */
  public void follow(@Nullable LongSupplier iterations) {
    episode = iterations;
  }

  long get() {
    LongSupplier latest = episode;
    return latest == null ? done : Math.max(done, latest.getAsLong());
  }
}

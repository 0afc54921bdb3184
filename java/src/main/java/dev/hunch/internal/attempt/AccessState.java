package dev.hunch.internal.attempt;

import dev.hunch.Tx;
import dev.hunch.internal.memory.ArrayData;
import dev.hunch.internal.memory.HunchArrays;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The part of an {@link Attempt} that accessors use: its owner thread and its views. The fields are
 * public because specialised code reads them.
 */
public abstract sealed class AccessState permits Attempt {
  /** The id of no thread. */
  static final long NO_OWNER = 0;

  private static final int ACCESSES_PER_POLL = 1024;

  /**
   * The id of the thread that is running the body. Only that thread writes it, plainly. Another
   * thread may read a stale value, but that value is never the reader's own id.
   */
  public long owner = NO_OWNER;

  /** The cache of the attempt's {@link #views}; null if accesses go straight to memory. */
  public @Nullable View @Nullable [] viewCache;

  Mode mode;

  private @Nullable Views views;
  private int accessesToPoll = ACCESSES_PER_POLL;

  AccessState(Mode mode, @Nullable Views views) {
    this.mode = mode;
    use(mode, views);
  }

  /** Abandons a speculative attempt that can no longer be kept. */
  public abstract void poll();

  /** Changes the way memory is reached, even in the middle of a body. */
  public final void use(Mode newMode, @Nullable Views newViews) {
    mode = newMode;
    views = newViews;
    viewCache = newViews == null ? null : newViews.viewCache;
  }

  public final Mode mode() {
    return mode;
  }

  /** Null if accesses go straight to memory. */
  public final @Nullable Views views() {
    return views;
  }

  public final View view(ArrayData data) {
    if (mode == Mode.AHEAD && --accessesToPoll < 0) {
      poll();
      accessesToPoll = ACCESSES_PER_POLL;
    }
    Views tracked = views;
    return tracked == null ? PlainView.ANY : tracked.of(data);
  }

  final void pollAtNextAccess() {
    accessesToPoll = 0;
  }

  /**
   * The segment of an off-heap Hunch array, if this thread may write it directly; otherwise null.
   */
  public static @Nullable MemorySegment offHeapInPlace(@Nullable Object array, @Nullable Tx tx) {
    if (array == null
        || !(tx instanceof Attempt attempt)
        || attempt.viewCache != null
        || !attempt.isOwnedHere()) {
      return null;
    }
    ArrayData data = HunchArrays.of(array);
    return data.heapBase == null && !data.readOnly ? data.segment : null;
  }

  public final boolean isOwnedHere() {
    return owner == Thread.currentThread().threadId();
  }

  public final boolean isSpeculative() {
    return mode == Mode.AHEAD;
  }
}

package dev.hunch.internal.memory.heap;

import dev.hunch.internal.memory.Longs;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Tracks which words of a {@code TxHeap} are in use. The records are kept apart from the heap's
 * memory, so that no body can corrupt them and no allocation looks like a conflict. Thread-safe.
 *
 * <p>An allocation is first <i>reserved</i>, so that nobody else gets it, and becomes <i>live</i>
 * when the attempt that asked for it commits. Only a live allocation can be freed.
 */
public final class Allocator {
  /** What {@link #reserve} returns when there is no room. */
  public static final long NONE = FreeSpace.NONE;

  private static final int WORD = Long.BYTES;
  private static final long MAX_BYTES = 1L << 39;

  /**
   * Released allocations of up to this many words are kept whole, for the next request of that
   * size.
   */
  private static final int SMALL_WORDS = 32;

  /**
   * Small allocations are taken from the free space in batches of this many words, so that threads
   * write to different cache lines.
   */
  private static final int BATCH_WORDS = 1024;

  /** A batch is at most this fraction of the heap, to limit fragmentation. */
  private static final int BATCHES_PER_HEAP = 1024;

  private static final int CACHES = 16;

  private final long words;
  private final FreeSpace space;

  /** A bit for each word where a live allocation starts. Updated by any thread, atomically. */
  private final AtomicLongArray liveStarts;

  /** Indexed by the low bits of a thread id. Each is set once, by compare-and-set. */
  private final AtomicReferenceArray<@Nullable SmallCache> caches =
      new AtomicReferenceArray<>(CACHES);

  public Allocator(long bytes) {
    if (bytes < 0 || bytes > MAX_BYTES) {
      throw new IllegalArgumentException("A heap has 0 to " + MAX_BYTES + " bytes, not " + bytes);
    }
    this.words = Math.ceilDiv(bytes, WORD) + 1;
    this.space = new FreeSpace(words);
    this.liveStarts = new AtomicLongArray(Math.toIntExact(words / Long.SIZE + 1));
  }

  /** The bytes that a request takes. Even an empty allocation has an offset of its own. */
  public static long roundUp(long bytes) {
    return Math.max(1, Math.ceilDiv(bytes, WORD)) * WORD;
  }

  /** The bytes of memory that the offsets span. */
  public long extent() {
    return words * WORD;
  }

  /** The offset of a reserved allocation, or {@link #NONE}. */
  public long reserve(long bytes) {
    if (bytes >= extent()) {
      return NONE;
    }
    long size = roundUp(bytes) / WORD;
    long start = size <= SMALL_WORDS ? cache().take((int) size) : space.take(size, 1);
    if (start == NONE) {
      for (int i = 0; i < CACHES; i++) {
        SmallCache cache = caches.get(i);
        if (cache != null) {
          cache.giveBackAll();
        }
      }
      start = space.take(size, 1);
    }
    // Clear the live bit: an atomic block that undid a stale free may have set it on free memory.
    var _ = setLive(start * WORD, false);
    return start * WORD;
  }

  /**
   * Makes a reserved allocation live or a live one reserved, and says whether that was a change.
   */
  public boolean setLive(long offset, boolean live) {
    if (offset <= 0 || offset >= extent() || offset % WORD != 0) {
      return false;
    }
    int index = (int) (offset / WORD / Long.SIZE);
    long bit = 1L << (offset / WORD);
    long old;
    do {
      old = liveStarts.get(index);
    } while (((old & bit) != 0) != live && !liveStarts.compareAndSet(index, old, old ^ bit));
    return ((old & bit) != 0) != live;
  }

  /** Makes a reserved allocation free. */
  public void release(long offset) {
    long start = offset / WORD;
    long size = space.sizeOf(start);
    if (size <= SMALL_WORDS) {
      cache().put(start, (int) size);
    } else {
      space.give(start, size);
    }
  }

  public IllegalStateException exhausted(long bytes) {
    return new IllegalStateException(
        "The TxHeap of %d bytes is exhausted: it has no free stretch of %d bytes"
            .formatted(extent() - WORD, bytes));
  }

  public static IllegalArgumentException notLive(long offset) {
    return new IllegalArgumentException(
        "Offset %d is not an allocation in use: a double free, or it did not come from malloc"
            .formatted(offset));
  }

  private SmallCache cache() {
    int index = (int) Thread.currentThread().threadId() & (CACHES - 1);
    if (caches.get(index) == null) {
      caches.compareAndSet(index, null, new SmallCache());
    }
    return Objects.requireNonNull(caches.get(index));
  }

  /**
   * Caches free small allocations by size, for the threads of one index. Guarded by its own lock.
   */
  private final class SmallCache {
    private final Longs[] spares = new Longs[SMALL_WORDS + 1];

    SmallCache() {
      Arrays.setAll(spares, _ -> new Longs());
    }

    synchronized long take(int size) {
      if (spares[size].size() > 0) {
        return spares[size].removeLast();
      }
      int count = Math.max(1, Math.clamp(words / BATCHES_PER_HEAP, 1, BATCH_WORDS) / size);
      long start = space.take(size, count);
      if (start == NONE) {
        return space.take(size, 1);
      }
      for (long allocation = count - 1L; allocation > 0; allocation--) {
        spares[size].add(start + allocation * size);
      }
      return start;
    }

    synchronized void put(long start, int size) {
      spares[size].add(start);
    }

    synchronized void giveBackAll() {
      for (int size = 1; size <= SMALL_WORDS; size++) {
        while (spares[size].size() > 0) {
          space.give(spares[size].removeLast(), size);
        }
      }
    }
  }
}

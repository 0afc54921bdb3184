package dev.hunch.internal.buffer.view;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lends slabs of memory to the buffers of one attempt at a time. The slabs outlive the attempt, so
 * a warm loop allocates nothing, and together they never exceed the limit.
 *
 * <p>Not thread-safe: it passes from thread to thread with the slot that it belongs to.
 */
public final class BufferPool {
  private static final long FIRST_SLAB_BYTES = 16 << 10;
  private static final long CACHE_LINE = 64;

  private final long limit;
  private final List<Slab> slabs = new ArrayList<>();
  private final List<Words> arrays = new ArrayList<>();
  private int lent;
  private int arraysLent;
  private long bytes;
  private long peakBytes;

  public BufferPool(long limit) {
    this.limit = limit;
  }

  /** A slab with arbitrary contents, lent until {@link #reclaim}. */
  public Slab lend() {
    if (lent == slabs.size()) {
      slabs.add(new Slab());
    }
    return slabs.get(lent++);
  }

  /** Like {@link #lend}, on the Java heap. */
  public Words lendWords() {
    if (arraysLent == arrays.size()) {
      arrays.add(new Words());
    }
    return arrays.get(arraysLent++);
  }

  /** Takes back all slabs, keeping their memory for the next borrower. */
  public void reclaim() {
    lent = 0;
    arraysLent = 0;
  }

  public long limit() {
    return limit;
  }

  public long heldBytes() {
    return bytes;
  }

  /** The most memory ever held at once. */
  public long peakBytes() {
    return peakBytes;
  }

  /** Takes back all slabs, and frees their memory. */
  public void clear() {
    reclaim();
    freeSpares();
  }

  /**
   * How large a slab that must grow may become, or 0 if the limit forbids it. The old memory counts
   * too, since both exist while it is copied.
   */
  private long grant(long needed, long wanted) {
    if (needed > limit - bytes) {
      freeSpares();
    }
    long room = limit - bytes;
    long first = Math.min(FIRST_SLAB_BYTES, limit / 16);
    return needed > room ? 0 : Math.clamp(Math.max(wanted, first), needed, room);
  }

  private void freeSpares() {
    slabs.subList(lent, slabs.size()).forEach(Slab::free);
    arrays.subList(arraysLent, arrays.size()).forEach(Words::free);
  }

  private void count(long more) {
    bytes += more;
    peakBytes = Math.max(peakBytes, bytes);
  }

  /** A Java array that grows on demand. */
  public final class Words {
    private static final long MAX_WORDS = 1 << 30;

    private long[] array = {};

    private Words() {}

    /** Valid until it grows. */
    public long[] array() {
      return array;
    }

    /**
     * Grows to {@code wanted} words, or as near as the limit allows, keeping the contents. Returns
     * false if even {@code needed} words do not fit.
     */
    public boolean reserve(long needed, long wanted) {
      long words =
          grant(needed * Long.BYTES, Math.min(wanted, MAX_WORDS) * Long.BYTES) / Long.BYTES;
      if (words == 0 || words > MAX_WORDS) {
        return false;
      }
      long[] larger;
      try {
        larger = Arrays.copyOf(array, (int) words);
      } catch (OutOfMemoryError fullHeap) {
        return false;
      }
      count(words * Long.BYTES);
      free();
      array = larger;
      return true;
    }

    private void free() {
      bytes -= (long) array.length * Long.BYTES;
      array = new long[0];
    }
  }

  /** An off-heap slab that grows on demand. */
  public final class Slab {
    private MemorySegment memory = MemorySegment.NULL;

    private Slab() {}

    /** Valid until the slab grows. */
    public MemorySegment memory() {
      return memory;
    }

    /** Grows to at least {@code needed} bytes, keeping the contents; false if the limit forbids. */
    public boolean reserve(long needed) {
      long held = memory.byteSize();
      if (needed <= held) {
        return true;
      }
      long size = grant(needed, 2 * held);
      return size > 0 && moveTo(size);
    }

    private boolean moveTo(long size) {
      MemorySegment newMemory;
      try {
        newMemory = Arena.ofAuto().allocate(size, CACHE_LINE).copyFrom(memory);
      } catch (OutOfMemoryError noNativeMemory) {
        return false;
      }
      count(size);
      free();
      memory = newMemory;
      return true;
    }

    private void free() {
      bytes -= memory.byteSize();
      memory = MemorySegment.NULL;
    }
  }
}

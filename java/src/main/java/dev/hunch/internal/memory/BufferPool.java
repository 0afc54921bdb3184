package dev.hunch.internal.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The off-heap blocks that one attempt at a time keeps its buffers in. They outlive the attempt, so
 * a warm loop allocates nothing, and together they never exceed the limit.
 *
 * <p>Not thread-safe: it passes from thread to thread with the slot that it belongs to.
 */
public final class BufferPool implements AutoCloseable {
  private static final long FIRST_BLOCK_BYTES = 16 << 10;
  private static final long CACHE_LINE = 64;

  private final long limit;
  private final List<Block> blocks = new ArrayList<>();
  private int lent;
  private long bytes;
  private long peakBytes;

  public BufferPool(long limit) {
    this.limit = limit;
  }

  /** A block with arbitrary contents, lent until {@link #reclaim}. */
  public Block lend() {
    if (lent == blocks.size()) {
      blocks.add(new Block());
    }
    return blocks.get(lent++);
  }

  /** Takes back all blocks, keeping their memory for the next borrower. */
  public void reclaim() {
    lent = 0;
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

  /** Takes back all blocks and frees their memory. The pool can still be used. */
  @Override
  public void close() {
    blocks.forEach(Block::free);
    blocks.clear();
    lent = 0;
  }

  /** A block that grows on demand. */
  public final class Block {
    private @Nullable Arena arena;
    private MemorySegment memory = MemorySegment.NULL;

    private Block() {}

    /** Valid until the block grows. */
    public MemorySegment memory() {
      return memory;
    }

    /** Grows to at least {@code needed} bytes, keeping the contents; false if the limit forbids. */
    public boolean reserve(long needed) {
      long held = memory.byteSize();
      if (needed <= held) {
        return true;
      }
      if (needed > limit - bytes) {
        blocks.subList(lent, blocks.size()).forEach(Block::free);
      }
      // The old memory counts too, since both exist while it is copied.
      long room = limit - bytes;
      long wanted = Math.max(2 * held, Math.min(FIRST_BLOCK_BYTES, limit / 16));
      return needed <= room && moveTo(Math.max(needed, Math.min(wanted, room)));
    }

    @SuppressWarnings("MustBeClosedChecker") // Closed by free().
    private boolean moveTo(long size) {
      Arena newArena = Arena.ofShared();
      MemorySegment newMemory;
      try {
        newMemory = newArena.allocate(size, CACHE_LINE).copyFrom(memory);
      } catch (OutOfMemoryError noNativeMemory) {
        return false;
      }
      bytes += size;
      peakBytes = Math.max(peakBytes, bytes);
      free();
      arena = newArena;
      memory = newMemory;
      return true;
    }

    private void free() {
      Arena old = arena;
      bytes -= memory.byteSize();
      memory = MemorySegment.NULL;
      arena = null;
      if (old != null) {
        old.close();
      }
    }
  }
}

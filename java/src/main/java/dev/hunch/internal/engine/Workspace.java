package dev.hunch.internal.engine;

import dev.hunch.internal.buffer.BufferPool;
import java.util.Arrays;

/** The buffer memory of one parallel run at a time, kept from one run to the next. */
public final class Workspace implements AutoCloseable {
  /** With a second one, a thread that has finished a chunk can leave it and take the next. */
  public static final int POOLS_PER_THREAD = 2;

  /** One for each slot, and then {@link #tables}. */
  private final BufferPool[] pools;

  Workspace(int threads, long bytesPerThread) {
    this(threads, bytesPerThread, 0);
  }

  /** Of each thread's bytes, {@code forTables} go to what all chunks share. */
  Workspace(int threads, long bytesPerThread, long forTables) {
    int slots = threads * POOLS_PER_THREAD;
    long perSlot = (bytesPerThread - forTables) / POOLS_PER_THREAD;
    long shared = Math.min(forTables, Long.MAX_VALUE / threads) * threads;
    pools = new BufferPool[slots + 1];
    Arrays.setAll(pools, index -> new BufferPool(index < slots ? perSlot : shared));
  }

  public BufferPool tables() {
    return pools[pools.length - 1];
  }

  public BufferPool pool(int index) {
    return pools[index];
  }

  public long heldBytes() {
    long sum = 0;
    for (BufferPool pool : pools) {
      sum += pool.heldBytes();
    }
    return sum;
  }

  long peakBytes() {
    long sum = 0;
    for (BufferPool pool : pools) {
      sum += pool.peakBytes();
    }
    return sum;
  }

  @Override
  public void close() {
    for (BufferPool pool : pools) {
      pool.close();
    }
  }
}

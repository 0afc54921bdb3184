package dev.hunch.internal.loop;

import dev.hunch.internal.memory.BufferPool;
import java.util.Arrays;

/** The buffer memory of one parallel run at a time, kept from one run to the next. */
final class Workspace implements AutoCloseable {
  /** With a second one, a thread that has finished a chunk can leave it and take the next. */
  static final int POOLS_PER_THREAD = 2;

  private final BufferPool[] pools;

  Workspace(int threads, long bytesPerThread) {
    pools = new BufferPool[threads * POOLS_PER_THREAD];
    Arrays.setAll(pools, _ -> new BufferPool(bytesPerThread / POOLS_PER_THREAD));
  }

  BufferPool pool(int index) {
    return pools[index];
  }

  long heldBytes() {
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

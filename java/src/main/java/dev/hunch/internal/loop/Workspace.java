package dev.hunch.internal.loop;

import dev.hunch.internal.memory.BufferPool;
import java.util.Arrays;

/** The buffer memory of one parallel run at a time, kept from one run to the next. */
final class Workspace implements AutoCloseable {
  /** With a second one, a thread that has finished a chunk can leave it and take the next. */
  static final int POOLS_PER_THREAD = 2;

  /** One for each slot, and then the shared one. */
  private final BufferPool[] pools;

  /**
   * @param sharesBuffer whether each thread gives half of its bytes to the shared pool
   */
  Workspace(int threads, long bytesPerThread, boolean sharesBuffer) {
    long given = sharesBuffer ? Math.min(bytesPerThread / 2, Long.MAX_VALUE / threads) : 0;
    pools = new BufferPool[threads * POOLS_PER_THREAD + 1];
    Arrays.setAll(pools, _ -> new BufferPool((bytesPerThread - given) / POOLS_PER_THREAD));
    pools[pools.length - 1] = new BufferPool(given * threads);
  }

  BufferPool sharedPool() {
    return pools[pools.length - 1];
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

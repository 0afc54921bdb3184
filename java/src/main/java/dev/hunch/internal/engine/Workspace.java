package dev.hunch.internal.engine;

import dev.hunch.internal.buffer.SavedCells;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ChunkProtocol;
import dev.hunch.internal.buffer.chunk.ChunkRun;
import dev.hunch.internal.buffer.simd.Simd;
import dev.hunch.internal.buffer.view.BufferPool;
import dev.hunch.internal.protocol.Protocols;
import dev.hunch.internal.settings.Settings;
import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/** Holds the buffers of one parallel run at a time, and keeps them for the next. */
public final class Workspace {
  /** A thread has two slots, so that it can leave a finished chunk in one and start the next. */
  public static final int POOLS_PER_THREAD = 2;

  /** One for each slot. */
  private final BufferPool[] pools;

  /** By rank: the cells that partitions save. Made on first use, by the caller. */
  private final @Nullable SavedCells[] saved;

  /** By slot, for copies that run ahead. Each is made by the first thread to hold its slot. */
  private final @Nullable ChunkRun[] chunkRuns;

  /** Made on first use, by the caller. */
  private @Nullable ChunkProtocol protocol;

  public final long bytesPerThread;
  private final long bytesPerSlot;
  private final long tableBytes;

  /** The reference that holds this workspace between runs. */
  final SoftReference<Workspace> asSpare = new SoftReference<>(this);

  public Workspace(int threads, long bytesPerThread) {
    this(threads, bytesPerThread, 0);
  }

  /** Of each thread's bytes, {@code forTables} go to a forced protocol. */
  Workspace(int threads, long bytesPerThread, long forTables) {
    int slots = threads * POOLS_PER_THREAD;
    bytesPerSlot = (bytesPerThread - forTables) / POOLS_PER_THREAD;
    tableBytes = Math.min(forTables, Long.MAX_VALUE / threads) * threads;
    this.bytesPerThread = bytesPerThread;

    saved = new SavedCells[threads];
    chunkRuns = new ChunkRun[slots];
    pools = new BufferPool[slots];
    for (int index = 0; index < pools.length; index++) {
      pools[index] = new BufferPool(bytesPerSlot);
    }
  }

  public BufferPool pool(int index) {
    return pools[index];
  }

  public SavedCells savedCells(int rank) {
    SavedCells cells = saved[rank];
    if (cells == null) {
      cells = new SavedCells(bytesPerThread);
      saved[rank] = cells;
    }
    return cells;
  }

  public ChunkRun chunkRun(int slot, Simd simd) {
    ChunkRun run = chunkRuns[slot];
    if (run == null) {
      run = new ChunkRun(bytesPerSlot, simd);
      chunkRuns[slot] = run;
    }
    return run;
  }

  public ChunkProtocol protocol(Settings settings, Simd simd) throws CannotSpeculate {
    if (protocol == null) {
      protocol = Protocols.forChunks(settings, chunkRuns.length, tableBytes, simd);
    }
    return protocol;
  }

  /** Drops the references to the user's objects. */
  public void releaseChunkRuns() {
    for (ChunkRun run : chunkRuns) {
      if (run != null) {
        run.release();
      }
    }
  }

  private long chunkBytes() {
    long sum = protocol == null ? 0 : protocol.heldBytes();
    for (ChunkRun run : chunkRuns) {
      sum += run == null ? 0 : run.heldBytes();
    }
    return sum;
  }

  public long heldBytes() {
    long sum = chunkBytes();
    for (BufferPool pool : pools) {
      sum += pool.heldBytes();
    }
    for (SavedCells cells : saved) {
      sum += cells == null ? 0 : cells.heldBytes();
    }
    return sum;
  }

  long peakBytes() {
    long sum = chunkBytes();
    for (BufferPool pool : pools) {
      sum += pool.peakBytes();
    }
    for (SavedCells cells : saved) {
      sum += cells == null ? 0 : cells.peakBytes();
    }
    return sum;
  }
}

package dev.hunch.internal.engine;

import dev.hunch.internal.protocol.Protocols;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.WorkerPool;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Lends workspaces to loops. It keeps a returned one for as long as the engine has workers and the
 * program does not need the memory. Guarded by its own lock.
 */
public final class Workspaces {
  /**
   * A loop's buffers take at most the free heap divided by this, and as much again while they grow.
   */
  private static final int FREE_HEAP_DIVISOR = 6;

  /** Garbage counts as used, so at least the whole heap divided by this is taken to be free. */
  private static final int LEAST_FREE_DIVISOR = 16;

  /**
   * The free heap changes with each collection, so a spare is reused if its size is within this
   * factor.
   */
  private static final int SIZE_TOLERANCE = 4;

  private final Settings settings;
  private final int threads;
  private final WorkerPool workers;
  private final Deque<SoftReference<Workspace>> spares = new ArrayDeque<>();
  private long peakBytes;

  Workspaces(Settings settings, int threads, WorkerPool workers) {
    this.settings = settings;
    this.threads = threads;
    this.workers = workers;
  }

  public synchronized Workspace borrow() {
    Workspace spare = null;
    while (spare == null && !spares.isEmpty()) {
      spare = spares.pop().get();
    }
    long bytes = Math.min(settings.bufferLimit(), freeHeap() / FREE_HEAP_DIVISOR / threads);
    return spare != null
            && spare.bytesPerThread / SIZE_TOLERANCE <= bytes
            && bytes / SIZE_TOLERANCE <= spare.bytesPerThread
        ? spare
        : new Workspace(threads, bytes, Protocols.tableBytes(settings.protocol(), bytes));
  }

  private static long freeHeap() {
    Runtime jvm = Runtime.getRuntime();
    long most = jvm.maxMemory();
    return Math.max(most - jvm.totalMemory() + jvm.freeMemory(), most / LEAST_FREE_DIVISOR);
  }

  public synchronized void giveBack(Workspace workspace) {
    peakBytes = Math.max(peakBytes, workspace.peakBytes());
    // The last worker drops the spares as it ends, so none is kept once that has happened.
    if (spares.size() < threads && !workers.isEmpty()) {
      spares.push(workspace.asSpare);
    }
  }

  /** The most that any one loop has held. */
  public synchronized long peakBytes() {
    return peakBytes;
  }

  synchronized void dropSpares() {
    spares.clear();
  }
}

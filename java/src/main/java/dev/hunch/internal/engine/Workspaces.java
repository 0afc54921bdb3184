package dev.hunch.internal.engine;

import dev.hunch.internal.settings.Settings;
import java.util.ArrayDeque;
import java.util.Deque;

/** The buffer memory that an engine keeps between loops. Guarded by its own lock. */
public final class Workspaces {
  private final Settings settings;
  private final int threads;
  private final Deque<Workspace> spares = new ArrayDeque<>();
  private long peakBytes;

  Workspaces(Settings settings, int threads) {
    this.settings = settings;
    this.threads = threads;
  }

  public synchronized Workspace borrow() {
    Workspace spare = spares.poll();
    return spare != null
        ? spare
        : new Workspace(threads, settings.bufferLimit(), Protocols.tableBytesPerThread(settings));
  }

  public synchronized void giveBack(Workspace workspace) {
    peakBytes = Math.max(peakBytes, workspace.peakBytes());
    if (spares.size() < threads) {
      spares.push(workspace);
    } else {
      workspace.close();
    }
  }

  /** The most that any one loop has held. */
  public synchronized long peakBytes() {
    return peakBytes;
  }

  synchronized void close() {
    spares.forEach(Workspace::close);
    spares.clear();
  }
}

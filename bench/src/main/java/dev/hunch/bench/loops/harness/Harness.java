package dev.hunch.bench.loops.harness;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;

/** Owns the threads and the off-heap memory that all workloads of a run share. */
public final class Harness implements AutoCloseable {
  private final Hunch hunch;
  private final ThreadPool pool;
  private final Arena arena = Arena.ofShared();

  /**
   * Gives Hunch and the hand-parallel loops the same number of threads.
   *
   * @throws IllegalArgumentException if Hunch refuses a setting
   */
  public Harness(Hunch.Builder settings, int threads) {
    hunch = settings.threads(threads).build();
    pool = new ThreadPool(threads);
  }

  /** Takes the number of threads from {@code hunch.threads}, after Hunch has checked it. */
  public Harness(Hunch.Builder settings) {
    hunch = settings.build();
    pool = new ThreadPool(defaultThreads());
  }

  /** The value of {@code hunch.threads}, which Hunch must have checked. */
  public static int defaultThreads() {
    String setting = System.getProperty("hunch.threads");
    return setting == null
        ? Runtime.getRuntime().availableProcessors()
        : Integer.parseInt(setting.strip());
  }

  public int threads() {
    return pool.threads();
  }

  public Hunch hunch() {
    return hunch;
  }

  public Comparison prepare(String name, Workload workload) {
    return new Comparison(name, workload, hunch, pool, arena);
  }

  @Override
  public void close() {
    hunch.close();
    pool.close();
    arena.close();
  }
}

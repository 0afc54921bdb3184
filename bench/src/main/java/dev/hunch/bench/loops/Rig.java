package dev.hunch.bench.loops;

import dev.hunch.Hunch;
import java.lang.foreign.Arena;

/** The threads and the off-heap memory that all contests of a run share. */
public final class Rig implements AutoCloseable {
  private final Hunch hunch;
  private final Team team;
  private final Arena arena = Arena.ofShared();

  /**
   * Gives Hunch and the hand-parallel loops the same number of threads.
   *
   * @throws IllegalArgumentException if Hunch refuses a setting
   */
  public Rig(Hunch.Builder settings, int threads) {
    hunch = settings.threads(threads).build();
    team = new Team(threads);
  }

  /** Takes the number of threads from {@code hunch.threads}, after Hunch has checked it. */
  public Rig(Hunch.Builder settings) {
    hunch = settings.build();
    team = new Team(defaultThreads());
  }

  /** The value of {@code hunch.threads}, which Hunch must have checked. */
  public static int defaultThreads() {
    String setting = System.getProperty("hunch.threads");
    return setting == null
        ? Runtime.getRuntime().availableProcessors()
        : Integer.parseInt(setting.strip());
  }

  public int threads() {
    return team.threads();
  }

  public Hunch hunch() {
    return hunch;
  }

  public Contest prepare(String name, Workload workload) {
    return new Contest(name, workload, hunch, team, arena);
  }

  @Override
  public void close() {
    hunch.close();
    team.close();
    arena.close();
  }
}

package dev.hunch.bench.loops;

import java.util.Arrays;

/**
 * Sorts iterations into levels, so that each depends only on iterations of earlier levels. Running
 * the levels in order gives the sequential result, and the iterations of one level can run in
 * parallel.
 *
 * <p>Workloads build the schedule, and a copy of their input in its order, outside the timed part,
 * as a solver that reuses them would. Hunch gets no such preparation.
 */
public final class LevelSchedule {
  private final int[] levelStart;
  private final int[] order;

  /** Takes each iteration's level, counted from 0. */
  public LevelSchedule(int[] level) {
    levelStart = new int[Arrays.stream(level).max().orElse(0) + 2];
    for (int each : level) {
      levelStart[each + 1]++;
    }
    Arrays.parallelPrefix(levelStart, Integer::sum);
    int[] nextFree = levelStart.clone();
    order = new int[level.length];
    for (int i = 0; i < level.length; i++) {
      order[nextFree[level[i]]++] = i;
    }
  }

  /** Returns the iteration at each place of the schedule. */
  public int[] order() {
    return order;
  }

  /**
   * Copies data of the iterations into the schedule's order, so that a level reads it contiguously.
   */
  public int[] arrange(int[] byIteration) {
    return Arrays.stream(order).map(i -> byIteration[i]).toArray();
  }

  public double[] arrange(double[] byIteration) {
    return Arrays.stream(order).mapToDouble(i -> byIteration[i]).toArray();
  }

  /**
   * Calls {@code places} for ranges of places in the schedule. A level of fewer than {@code
   * worthSplitting} iterations stays on one thread.
   */
  public void run(ThreadPool pool, int worthSplitting, ThreadPool.RangeBody places) {
    pool.run(
        () -> {
          for (int level = 0; level + 1 < levelStart.length; level++) {
            int first = levelStart[level];
            int width = levelStart[level + 1] - first;
            if (width < worthSplitting) {
              places.run(first, first + width);
            } else {
              pool.forRanges(width, (from, to) -> places.run(first + from, first + to));
            }
          }
        });
  }
}

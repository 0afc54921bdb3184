package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.LongArray;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.views.Schedule.Signal;
import dev.hunch.internal.threads.SchedulerHook.Step;

/** What a window counts as a serial step. */
class SerialTimeTest {
  private static final long WORK_NANOS = 20_000_000;

  private final LongArray a = LongArray.wrap(new long[8]);

  @EverySetup
  void aSquashedChunkCountsWhenItRunsAgain(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal left = schedule.when(Step.LEFT, 1);
      schedule.holdHead(left);
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                Schedule.buffer(tx, a);
                if (i == 0) {
                  a.set(tx, 0, 1);
                } else if (a.get(tx, 0) == 1) {
                  work();
                }
              });

      assertThat(stats.squashes).isPositive();
      assertThat(stats.serialNanos).isBetween(WORK_NANOS, stats.parallelNanos);
    }
  }

  @EverySetup
  void aChunkThatFirstRunsInPlaceDoesNot(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (_, i) -> {
                if (i == 0) {
                  work();
                }
              });

      assertThat(stats.parallelNanos - stats.serialNanos).isGreaterThanOrEqualTo(WORK_NANOS);
    }
  }

  private static void work() {
    for (long began = System.nanoTime(); System.nanoTime() - began < WORK_NANOS; ) {
      Thread.onSpinWait();
    }
  }
}

package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.DoubleArray;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Idle threads take parts of a large validation or commit. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharedTasksTest {
  private static final int LARGE = 1 << 15;

  private final long[] cells = new long[LARGE];
  private final LongArray a = LongArray.wrap(cells);

  /** The first iteration sets one cell, or none, and the second adds one to many. */
  private IntBody<RuntimeException> increments(int count, int changedFirst) {
    return (tx, i) -> {
      if (i == 0 && changedFirst >= 0) {
        a.set(tx, changedFirst, 5);
      }
      for (int cell = 0; cell < i * count; cell++) {
        a.set(tx, cell, a.get(tx, cell) + 1);
      }
    };
  }

  /** Keeps the head from taking any part, until another thread has done one. */
  private static Schedule sharing(Setup setup, long chunk) {
    Schedule schedule = new Schedule(setup).secondChunkFirst();
    schedule.hold(Step.SHARE, chunk, schedule.when(Step.PART_DONE, chunk));
    return schedule;
  }

  @Test
  void aLargeCommitIsShared() throws Throwable {
    try (Schedule schedule = sharing(new Setup(true), 1)) {
      RunStats stats = schedule.run(2, increments(LARGE, -1));

      assertThat(schedule.when(Step.SHARE, 1).hasFired()).isTrue();
      assertThat(stats.speculativeIterations).isOne();
      assertThat(cells).containsOnly(1);
    }
  }

  @Test
  void aStaleReadIsFoundInAnyPart() throws Throwable {
    for (int changed : new int[] {0, LARGE / 2, LARGE - 1}) {
      a.fill(0);
      try (Schedule schedule = sharing(new Setup(true), 1)) {
        RunStats stats = schedule.run(2, increments(LARGE, changed));

        assertThat(schedule.when(Step.SHARE, 1).hasFired()).isTrue();
        assertThat(stats.speculativeIterations).isZero();
        assertThat(cells[changed]).isEqualTo(6);
      }
    }
  }

  @Test
  void aSmallCommitStaysWithTheHead() throws Throwable {
    try (Schedule schedule = new Schedule(new Setup(true)).secondChunkFirst()) {
      RunStats stats = schedule.run(2, increments(1000, -1));

      assertThat(stats.speculativeIterations).isOne();
      assertThat(schedule.when(Step.SHARE, 1).hasFired()).isFalse();
    }
  }

  /** Sums whose bits depend on their order. */
  private static void scatter(int count, Sum sum) {
    var random = new SplittableRandom(1);
    for (int k = 0; k < count; k++) {
      sum.add(random.nextInt(2000), Math.scalb(random.nextDouble(-1, 1), random.nextInt(50)));
    }
  }

  private interface Sum {
    void add(int cell, double addend);
  }

  /** The last chunk has the large log, and ends when all others but the head are in the queue. */
  @ParameterizedTest
  @CsvSource({"2, 4, false", "4, 8, false", "5, 10, true", "8, 16, true", "8, 8, false"})
  void aLargeLogIsSharedOnlyBehindAQueueAndAmongIdleThreads(int threads, int chunks, boolean shared)
      throws Throwable {
    int last = chunks - 1;
    double[] expected = new double[2000];
    for (int i = 1; i < chunks; i++) {
      scatter(i == last ? LARGE : 10, (cell, addend) -> expected[cell] += addend);
    }
    DoubleArray sums = DoubleArray.wrap(new double[expected.length]);
    try (Schedule schedule = new Schedule(new Setup(true), threads, 1)) {
      schedule.holdHead(schedule.when(Step.LEFT, last));
      schedule.hold(Step.SHARE, last, schedule.when(Step.PART_DONE, last));
      RunStats stats =
          schedule.run(
              chunks,
              (tx, i) -> {
                if (i == 0) {
                  return;
                }
                // No chunk ends before every worker has come and taken one.
                awaitChunks(schedule, Step.RUN_AHEAD, threads);
                awaitChunks(schedule, Step.LEFT, i == last ? last : 0);
                scatter(i == last ? LARGE : 10, (cell, addend) -> sums.add(tx, cell, addend));
              });

      assertThat(stats.speculativeIterations).isEqualTo(last);
      assertThat(schedule.when(Step.SHARE, last).hasFired()).isEqualTo(shared);
      assertThat(sums.toArray()).isEqualTo(expected);
    }
  }

  private static void awaitChunks(Schedule schedule, Step step, int end) {
    for (int chunk = 1; chunk < end; chunk++) {
      schedule.when(step, chunk).await();
    }
  }

  @Test
  void helpThatDidNotComeIsNotExpectedForAWhile() {
    SharedTasks sharedTasks = new SharedTasks(SchedulerHook.NONE);
    assertThat(sharedTasks.areExpected(0)).isTrue();

    assertThat(sharedTasks.share(_ -> true, 8, 0)).isTrue();

    assertThat(sharedTasks.areExpected(1)).isFalse();
    assertThat(sharedTasks.areExpected(1000)).isTrue();
  }

  @Test
  void whatAPartThrowsReachesTheHeadAfterAllPartsHaveEnded() {
    SharedTasks sharedTasks = new SharedTasks(SchedulerHook.NONE);
    RuntimeException failure = new RuntimeException();

    assertThatThrownBy(
            () ->
                sharedTasks.share(
                    _ -> {
                      throw failure;
                    },
                    4,
                    0))
        .isSameAs(failure);

    assertThat(sharedTasks.help()).isFalse();
    assertThat(sharedTasks.share(_ -> true, 4, 0)).isTrue();
  }
}

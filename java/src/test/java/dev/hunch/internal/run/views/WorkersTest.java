package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.run.views.Schedule.Signal;
import dev.hunch.internal.threads.SchedulerHook;
import dev.hunch.testing.Hunches;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Workers come when there is work, and cost nothing when there is none. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
  private static final Setup SETUP = new Setup(true);

  private final long[] cells = new long[16];
  private final LongArray a = LongArray.wrap(cells);
  private final IntBody<RuntimeException> increment = (tx, i) -> a.set(tx, i, a.get(tx, i) + 1);

  @Test
  void allWorkersJoinTheVeryFirstLoop() throws Throwable {
    try (Schedule schedule = new Schedule(SETUP, 4, 1)) {
      Signal allThree = schedule.when(SchedulerHook.Step.RUN_AHEAD, 3);
      schedule.holdHead(allThree);
      schedule.hold(SchedulerHook.Step.RUN_AHEAD, 1, allThree);
      schedule.hold(SchedulerHook.Step.RUN_AHEAD, 2, allThree);
      schedule.run(4, increment);
      assertThat(schedule.runners).hasSize(3);
    }
  }

  @Test
  void aWorkerParksBetweenLoopsEvenIfInterruptedAndWakesForTheNext() throws Throwable {
    try (Schedule schedule = new Schedule(SETUP).secondChunkFirst()) {
      schedule.run(2, increment);
      Thread worker = schedule.runners.iterator().next();
      awaitParked(worker);
      worker.interrupt();
      awaitParked(worker);

      Signal woken = schedule.signal();
      schedule.run(
          2,
          (_, i) -> {
            if (i == 0) {
              woken.await();
            } else {
              woken.fire();
            }
          });
      awaitParked(worker);
    }
  }

  /** Parked, and without the flag that would end the park at once. */
  private static void awaitParked(Thread worker) {
    while (worker.isInterrupted() || worker.getState() != Thread.State.TIMED_WAITING) {
      LockSupport.parkNanos(100_000);
    }
  }

  @Test
  void closeEndsTheWorkers() throws Throwable {
    Schedule schedule = new Schedule(SETUP).secondChunkFirst();
    schedule.run(2, increment);
    schedule.close();
    assertThat(schedule.runners).noneMatch(Thread::isAlive);
  }

  @Test
  void manySmallSpeculatingLoopsReuseTheirBuffers() throws Throwable {
    try (Schedule schedule = new Schedule(SETUP, 2, 2).secondChunkFirst()) {
      schedule.run(16, increment);
      Workspace workspace = schedule.engine.workspaces().borrow();
      schedule.engine.workspaces().giveBack(workspace);
      for (int loop = 1; loop < 500; loop++) {
        schedule.run(16, increment);
      }
      assertThat(cells).containsOnly(500);
      assertThat(schedule.engine.workspaces().peakBytes()).isBetween(1L, 1L << 20);
      assertThat(schedule.engine.workspaces().borrow()).isSameAs(workspace);
      schedule.engine.workspaces().giveBack(workspace);
    }
  }

  @Test
  void aMillionSmallLoopsKeepMemoryFlat() {
    try (Hunch governed = Hunch.builder().threads(2).build();
        Hunch eager = Hunches.eager().threads(2).build()) {
      assertThat(runSmallLoops(governed, eager, 10_000)).isPositive();
      long before = liveHeapBytes();

      assertThat(runSmallLoops(governed, eager, 1_000_000)).isPositive();

      // The smallest object left behind by each loop would come to 16 MB.
      assertThat(liveHeapBytes() - before).isLessThan(2L << 20);
      assertThat(cells).containsOnly(1_010_000);
    }
  }

  /** One in a hundred runs ahead, which is too slow for all. Returns how many iterations did. */
  private long runSmallLoops(Hunch governed, Hunch eager, int loops) {
    long ahead = 0;
    for (int loop = 0; loop < loops; loop++) {
      ahead +=
          (loop % 100 == 0 ? eager : governed).forRange(0, 16, increment).speculativeIterations();
    }
    return ahead;
  }

  private static long liveHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}

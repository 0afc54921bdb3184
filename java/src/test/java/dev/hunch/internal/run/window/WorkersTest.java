package dev.hunch.internal.run.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.Dispatcher;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.Workspace;
import dev.hunch.internal.run.window.Stage.Signal;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.Probe;
import java.util.Map;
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
    try (Stage stage = new Stage(SETUP, 4, 1)) {
      Signal allThree = stage.when(Probe.Step.RUN_AHEAD, 3);
      stage.holdHead(allThree);
      stage.hold(Probe.Step.RUN_AHEAD, 1, allThree);
      stage.hold(Probe.Step.RUN_AHEAD, 2, allThree);
      stage.run(4, increment);
      assertThat(stage.runners).hasSize(3);
    }
  }

  @Test
  void aWorkerParksBetweenLoopsEvenIfInterruptedAndWakesForTheNext() throws Throwable {
    try (Stage stage = new Stage(SETUP).secondChunkFirst()) {
      stage.run(2, increment);
      Thread worker = stage.runners.iterator().next();
      awaitParked(worker);
      worker.interrupt();
      awaitParked(worker);

      Signal woken = stage.signal();
      stage.run(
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
    Stage stage = new Stage(SETUP).secondChunkFirst();
    stage.run(2, increment);
    stage.close();
    assertThat(stage.runners).noneMatch(Thread::isAlive);
  }

  @Test
  void manySmallSpeculatingLoopsReuseTheirBuffers() throws Throwable {
    try (Stage stage = new Stage(SETUP, 2, 2).secondChunkFirst()) {
      stage.run(16, increment);
      Workspace workspace = stage.engine.workspaces().borrow();
      stage.engine.workspaces().giveBack(workspace);
      for (int loop = 1; loop < 500; loop++) {
        stage.run(16, increment);
      }
      assertThat(cells).containsOnly(500);
      assertThat(stage.engine.workspaces().peakBytes()).isBetween(1L, 1L << 20);
      assertThat(stage.engine.workspaces().borrow()).isSameAs(workspace);
      stage.engine.workspaces().giveBack(workspace);
    }
  }

  @Test
  void aMillionSmallLoopsKeepMemoryFlat() throws Throwable {
    Engine engine = new Engine(Settings.of(Map.of("hunch.threads", "2")));
    try {
      for (int loop = 0; loop < 1_000_000; loop++) {
        new Dispatcher(engine).run(BodyKind.INT, increment, 0, 16);
      }
      assertThat(cells).containsOnly(1_000_000);
      assertThat(engine.workspaces().peakBytes()).isLessThan(1L << 20);
    } finally {
      engine.close();
    }
  }
}

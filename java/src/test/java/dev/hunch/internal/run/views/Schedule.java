package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.internal.Dispatcher;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.RunningLoops;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** An engine whose threads a test holds at chosen steps, to force one interleaving. */
final class Schedule implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 20;

  final Engine engine;

  /** The threads that have run a chunk ahead. */
  final Set<Thread> runners = ConcurrentHashMap.newKeySet();

  private final Setup setup;
  private final Map<Point, Signal> reached = new ConcurrentHashMap<>();
  private final Map<Point, Signal> holds = new ConcurrentHashMap<>();

  /**
   * Set by any thread that gave up waiting; volatile. An exception would be lost in a squashed
   * chunk.
   */
  private volatile boolean hasTimedOut;

  private record Point(Step step, long chunk) {}

  /** Something that happens once, and that a body or a held thread can wait for. */
  final class Signal {
    private final CountDownLatch latch = new CountDownLatch(1);

    void fire() {
      latch.countDown();
    }

    boolean hasFired() {
      return latch.getCount() == 0;
    }

    void await() {
      try {
        if (!latch.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
          hasTimedOut = true;
        }
      } catch (InterruptedException e) {
        hasTimedOut = true;
      }
    }
  }

  /** Two threads, and a chunk for each iteration. */
  Schedule(Setup setup) {
    this(setup, 2, 1);
  }

  Schedule(Setup setup, int threads, int chunk) {
    this.setup = setup;
    this.engine =
        new Engine(
            Settings.of(setup.options(threads, chunk)), this::arrive, new RunningLoops(true));
  }

  /**
   * Writes and reads the last cell. An attempt restarts when it first does that to an array, so
   * this gets the restarts over with, and has the array buffered, before the scheduled part begins.
   */
  static void buffer(Tx tx, LongArray array) {
    array.set(tx, array.length() - 1, 0);
    var _ = array.get(tx, array.length() - 1);
  }

  Signal signal() {
    return new Signal();
  }

  Signal when(Step step, long chunk) {
    return reached.computeIfAbsent(new Point(step, chunk), _ -> new Signal());
  }

  void hold(Step step, long chunk, Signal until) {
    holds.put(new Point(step, chunk), until);
  }

  /** Keeps the first chunk from starting until {@code until} fires. */
  void holdHead(Signal until) {
    hold(Step.BECOME_HEAD, 0, until);
  }

  /** Has the second chunk run ahead, to its end, before the first starts. */
  Schedule secondChunkFirst() {
    holdHead(when(Step.LEFT, 1));
    return this;
  }

  RunStats run(int iterations, IntBody<?> body) throws Throwable {
    RunStats stats = new Dispatcher(engine).run(BodyKind.INT, body, 0, iterations);
    assertThat(stats.notSpecialised)
        .isEqualTo(setup.specialised() ? null : "hunch.specialize is off");
    return stats;
  }

  private void arrive(Step step, long chunk) {
    if (step == Step.RUN_AHEAD) {
      runners.add(Thread.currentThread());
    }
    when(step, chunk).fire();
    Signal until = holds.get(new Point(step, chunk));
    if (until != null) {
      until.await();
    }
  }

  @Override
  public void close() {
    engine.close();
    assertThat(hasTimedOut).as("a thread timed out waiting for its signal").isFalse();
    assertThat(runners).as("threads that ran ahead").isNotEmpty();
  }
}

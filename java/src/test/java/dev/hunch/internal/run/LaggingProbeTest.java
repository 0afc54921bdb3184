package dev.hunch.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntAction;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.internal.Dispatcher;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.engine.BodyProfile;
import dev.hunch.internal.engine.Engine;
import dev.hunch.internal.engine.RunningLoops;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.settings.Settings;
import dev.hunch.internal.threads.Backoff;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * A probe of long iterations that falls behind the loop in order. The governor is told that an
 * iteration takes under a millisecond, and the second then buffers millions of cells.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LaggingProbeTest {
  private static final int CELLS = 1 << 22;
  private static final long CLAIMED_NANOS = 600_000;

  private final long[] cells = LongStream.range(0, CELLS).toArray();
  private final Engine engine =
      new Engine(
          Settings.of(
              Map.of(
                  "hunch.threads", "2", "hunch.specialize", "on", "hunch.side-effects", "trust")),
          this::arrive,
          new RunningLoops(true));

  /** Set by the worker; volatile for the caller, which waits for it. */
  private volatile boolean ranAhead;

  @AfterEach
  void close() {
    engine.close();
  }

  @Test
  void theCallerGivesUpACopyAndRunsTheUnchangedBody() throws Throwable {
    long[] a = cells;
    // The barrier makes the caller run the copy while workers are in the loop.
    IntAction<RuntimeException> body =
        i -> {
          shift(a, i);
          if (a[0] < 0) {
            System.out.println(i);
          }
        };
    claimLongIterations(body, BodyKind.EACH_INT);

    RunStats stats = new Dispatcher(engine).runPlain(BodyKind.EACH_INT, body, null, 0, 0, 2);

    assertThat(stats.bufferBytes).as("what the copy buffered").isPositive();
    assertCalledOff(stats);
  }

  @Test
  void aChunkWithATxIsCalledOffAndRunsInPlace() throws Throwable {
    LongArray a = LongArray.wrap(cells);
    IntBody<RuntimeException> body =
        (tx, i) -> {
          for (int j = 0; j < i * (CELLS - 1); j++) {
            a.set(tx, j, a.get(tx, j) + a.get(tx, j + 1));
          }
        };
    claimLongIterations(body, BodyKind.INT);

    assertCalledOff(new Dispatcher(engine).run(BodyKind.INT, body, 0, 2));
    assertThat(ranAhead).isTrue();
  }

  private static void shift(long[] a, int i) {
    for (int j = 0; j < i * (CELLS - 1); j++) {
      a[j] = a[j] + a[j + 1];
    }
  }

  private void claimLongIterations(Object body, BodyKind kind) {
    BodyProfile profile = engine.profileOf(body, kind);
    var _ = profile.governor.record(false, 1, CLAIMED_NANOS);
    // So long that it is worth copying, and that no other test's body is before it.
    profile.copying.throttle.ran(TimeUnit.MINUTES.toNanos(1), Double.NaN);
  }

  private void assertCalledOff(RunStats stats) {
    long[] expected = LongStream.range(0, CELLS).toArray();
    shift(expected, 1);
    assertThat(stats.speculativeIterations).isZero();
    assertThat(stats.bufferBytes).as("less than a copy of the cells").isLessThan(8L * CELLS);
    assertThat(cells).isEqualTo(expected);
  }

  private void arrive(Step step, long chunk) {
    if (step == Step.RUN_AHEAD) {
      ranAhead = true;
    }
    for (int rounds = 0; step == Step.BECOME_HEAD && !ranAhead; ) {
      rounds = Backoff.pause(rounds);
    }
  }
}

package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.LongBody;
import dev.hunch.Tx;
import dev.hunch.internal.Dispatcher;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.views.Schedule.Signal;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * In each test the second iteration reads 0 where the plain loop reads 1, and then fails or never
 * ends.
 */
class ZombieTest {
  /** More accesses, and trips round a loop, than lie between two polls. */
  private static final int PAST_A_POLL = 1 << 21;

  private final long[] cells = new long[4];
  private final LongArray a = LongArray.wrap(cells);
  private final LongArray identity = LongArray.wrap(new long[] {0, 1});

  @EverySetup
  void anEndlessLoopOverAReadOnlyArray(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal readStale = holdHead(schedule);
      assertRecovers(
          schedule,
          (tx, i) -> {
            long at = guess(tx, i, readStale);
            while (at == 0) {
              at = identity.get(tx, at);
            }
            a.set(tx, i, 1);
          });
    }
  }

  @EverySetup
  void anEndlessLoopOnACellReadInPlace(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal readStale = holdHead(schedule);
      // No squash need be counted: the chunk may restart because the array changes its strategy.
      schedule.run(
          2,
          (tx, i) -> {
            long at = i == 0 ? 1 : a.get(tx, 0);
            while (at == 0) {
              readStale.fire();
              at = identity.get(at);
            }
            a.set(tx, i, 1);
          });
      assertThat(cells).startsWith(1, 1);
    }
  }

  /** Only a copy can poll where there is no accessor. */
  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void anEndlessLoopWithoutAnyAccessInAHelper() throws Throwable {
    try (Schedule schedule = new Schedule(new Setup(true))) {
      Signal readStale = holdHead(schedule);
      assertRecovers(schedule, (tx, i) -> a.set(tx, i, collatz(guess(tx, i, readStale))));
    }
  }

  private static long collatz(long start) {
    long n = start;
    while (n != 1) {
      n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    }
    return n;
  }

  @Test
  @Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void anEndlessLoopRoundOneWithMoreTripsThanAnIntCanCount() throws Throwable {
    try (Schedule schedule = new Schedule(new Setup(true))) {
      Signal readStale = holdHead(schedule);
      // The caller claims the third chunk only after it has made the second the head.
      Signal isHead = schedule.when(Step.RUN_AHEAD, 2);

      schedule.run(
          3,
          (tx, i) -> {
            long guess = i < 2 ? guess(tx, i, readStale) : 1;
            if (guess == 0) {
              isHead.await();
            }
            a.set(tx, i, squareUntilOne(guess));
          });

      assertThat(cells).startsWith(1, 1, 1);
    }
  }

  private static long squareUntilOne(long start) {
    long n = start;
    while (n != 1) {
      for (int trip = -2; trip < Integer.MAX_VALUE; trip++) {
        n *= n;
      }
    }
    return n;
  }

  @EverySetup
  void anEndlessNestedLoop(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal readStale = holdHead(schedule);
      assertRecovers(
          schedule,
          (tx, i) -> {
            runEmptyLoop(schedule, guess(tx, i, readStale) == 0 ? Long.MAX_VALUE : 1);
            a.set(tx, i, 1);
          });
    }
  }

  private static void runEmptyLoop(Schedule schedule, long iterations) throws Exception {
    LongBody<RuntimeException> empty = (_, _) -> {};
    try {
      new Dispatcher(schedule.engine).run(BodyKind.LONG, empty, 0, iterations);
    } catch (Throwable thrown) {
      throw new Exception(thrown);
    }
  }

  @EverySetup
  void aRecursionThatOverflowsTheStack(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      Signal readStale = schedule.signal();
      assertRecovers(schedule, (tx, i) -> a.set(tx, i, sink(tx, guess(tx, i, readStale))));
    }
  }

  private long sink(Tx tx, long at) {
    return at == 1 ? 1 : 1 + sink(tx, a.get(tx, at));
  }

  @EverySetup
  void aShallowRecursionThatWouldTakeForEver(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal readStale = holdHead(schedule);
      assertRecovers(
          schedule, (tx, i) -> a.set(tx, i, leaves(tx, guess(tx, i, readStale) == 0 ? 62 : 0)));
    }
  }

  private long leaves(Tx tx, int depth) {
    return depth == 0 ? identity.get(tx, 1) : leaves(tx, depth - 1) + leaves(tx, depth - 1);
  }

  @EverySetup
  void aStaleIndexOutOfBounds(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      Signal readStale = schedule.signal();
      assertRecovers(
          schedule, (tx, i) -> a.set(tx, i, identity.get(tx, 2 * guess(tx, i, readStale) - 1)));
    }
  }

  @EverySetup
  void anyExceptionOrError(Setup setup) throws Throwable {
    for (Throwable thrown :
        List.of(new IOException(), new AssertionError(), new OutOfMemoryError())) {
      a.fill(0);
      try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
        Signal readStale = schedule.signal();
        assertRecovers(
            schedule,
            (tx, i) -> {
              if (guess(tx, i, readStale) == 0) {
                if (thrown instanceof Error error) {
                  throw error;
                }
                throw (Exception) thrown;
              }
              a.set(tx, i, 1);
            });
      }
    }
  }

  @EverySetup
  void aZombieDoesNotOutliveALoopThatThrows(Setup setup) {
    IOException failure = new IOException();
    try (Schedule schedule = new Schedule(setup)) {
      Signal readStale = holdHead(schedule);
      assertThatThrownBy(
              () ->
                  schedule.run(
                      2,
                      (tx, i) -> {
                        long at = guess(tx, i, readStale);
                        while (at == 0) {
                          at = identity.get(tx, at);
                        }
                        throw failure;
                      }))
          .isSameAs(failure);
    }
  }

  @EverySetup
  void aChunkValidatedAsHeadThatThenMeetsAnOverlappingView(Setup setup) throws Throwable {
    List<LongArray> late = List.of(LongArray.wrap(cells));
    try (Schedule schedule = new Schedule(setup)) {
      Signal written = holdHead(schedule);
      // The caller claims the third chunk only after it has made the second the head.
      Signal isHead = schedule.when(Step.RUN_AHEAD, 2);
      schedule.run(
          3,
          (tx, i) -> {
            if (i == 1) {
              Schedule.buffer(tx, a);
              a.set(tx, 1, 1);
              written.fire();
              isHead.await();
              long at = 0;
              for (int trip = 0; trip < PAST_A_POLL; trip++) {
                at = identity.get(tx, at);
              }
              while (at == 0) {
                at = late.getFirst().get(tx, 1);
              }
              a.set(tx, 0, at);
            }
          });
      assertThat(cells).startsWith(1, 1);
    }
  }

  private static Signal holdHead(Schedule schedule) {
    Signal readStale = schedule.signal();
    schedule.holdHead(readStale);
    return readStale;
  }

  /** 1 in the plain loop. Buffered, so that nothing shows it stale before the chunk is head. */
  private long guess(Tx tx, int iteration, Signal readStale) {
    Schedule.buffer(tx, a);
    long value = iteration == 0 ? 1 : a.get(tx, 0);
    if (value == 0) {
      readStale.fire();
    }
    return value;
  }

  private void assertRecovers(Schedule schedule, IntBody<?> body) throws Throwable {
    RunStats stats = schedule.run(2, body);
    assertThat(cells).startsWith(1, 1);
    assertThat(stats.squashes).isPositive();
  }
}

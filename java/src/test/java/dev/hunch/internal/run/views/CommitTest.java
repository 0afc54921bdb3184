package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import dev.hunch.internal.report.RunStats;
import dev.hunch.internal.run.views.Schedule.Signal;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;

/** What ran ahead reaches memory exactly as far as the plain loop would have got. */
class CommitTest {
  private final long[] cells = new long[8];
  private final LongArray a = LongArray.wrap(cells);
  private final List<Integer> log = new ArrayList<>();

  @EverySetup
  void writeBackSparesTheNeighbouringBytes(Setup setup) throws Throwable {
    byte[] bytes = new byte[8];
    ByteArray b = ByteArray.wrap(bytes);
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                b.set(tx, i, (byte) (b.get(tx, i) + i + 1));
                b.set(tx, i + 2, (byte) (i + 3));
              });
      assertThat(bytes).containsExactly(1, 2, 3, 4, 0, 0, 0, 0);
      assertThat(stats.speculativeIterations).isOne();
    }
  }

  @EverySetup
  void aLoggedWriteWithABadIndexThrowsInItsTurn(Setup setup) {
    try (Schedule schedule = new Schedule(setup, 2, 4).secondChunkFirst()) {
      assertThatThrownBy(() -> schedule.run(8, (tx, i) -> a.set(tx, i == 6 ? 8 : i, 1)))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThat(cells).containsExactly(1, 1, 1, 1, 1, 1, 0, 0);
    }
  }

  @EverySetup
  void aWriteToAReadOnlyViewThrowsInItsTurn(Setup setup) {
    LongArray readOnly = LongArray.wrap(a.segment().asReadOnly());
    try (Schedule schedule = new Schedule(setup, 2, 4).secondChunkFirst()) {
      assertThatThrownBy(() -> schedule.run(8, (tx, i) -> (i == 6 ? readOnly : a).set(tx, i, 1)))
          .isInstanceOf(IllegalArgumentException.class);
      assertThat(cells).containsExactly(1, 1, 1, 1, 1, 1, 0, 0);
    }
  }

  @EverySetup
  @SuppressWarnings("MustBeClosedChecker") // Closing it too early is the point.
  void anArenaClosedBeforeTheCommitThrowsAtItsFirstAccess(Setup setup) {
    Arena arena = Arena.ofShared();
    LongArray doomed = LongArray.allocate(arena, 1);
    try (Schedule schedule = new Schedule(setup, 2, 4).secondChunkFirst()) {
      assertThatThrownBy(
              () ->
                  schedule.run(
                      8,
                      (tx, i) -> {
                        if (i == 0) {
                          tx.onCommit(arena::close);
                        }
                        (i == 6 ? doomed : a).set(tx, i == 6 ? 0 : i, 1);
                      }))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("closed");
      assertThat(cells).containsExactly(1, 1, 1, 1, 1, 1, 0, 0);
    }
  }

  @EverySetup
  void aReadAfterReductionsFoldsThemInOrder(Setup setup) throws Throwable {
    double[] values = {1e16, 0, 0};
    DoubleArray d = DoubleArray.wrap(values);
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 1) {
                  d.add(tx, 0, 1);
                  d.add(tx, 0, 1);
                  d.set(tx, 1, d.get(tx, 0));
                  d.add(tx, 2, 5);
                  d.set(tx, 2, 3);
                  d.multiply(tx, 2, 2);
                }
              });
      assertThat(values).containsExactly(1e16, 1e16, 6);
      assertThat(stats.speculativeIterations).isOne();
    }
  }

  @EverySetup
  void aReadAfterAReductionDependsOnTheBaseValue(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                a.add(tx, 0, 5);
                a.set(tx, i + 1, a.get(tx, 0));
              });
      assertThat(cells).startsWith(10, 5, 10);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void aBodyThatSwallowsTheAbortIsStillAbandoned(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 1) {
                  Schedule.buffer(tx, a);
                  a.set(tx, 0, 2);
                  try {
                    tx.irrevocable();
                    a.set(tx, 0, 1);
                  } catch (Throwable swallowed) {
                    return;
                  }
                }
              });
      assertThat(cells[0]).isOne();
      assertThat(stats.speculativeIterations).isZero();
    }
  }

  @EverySetup
  void aFinallyBlockOfAnAbandonedAttemptWritesNothing(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      schedule.run(
          2,
          (tx, i) -> {
            Schedule.buffer(tx, a);
            try {
              if (i == 1) {
                tx.irrevocable();
              }
            } finally {
              tx.onCommit(() -> log.add(i));
              a.add(tx, 0, 1);
            }
          });
      assertThat(cells[0]).isEqualTo(2);
      assertThat(log).containsExactly(0, 1);
    }
  }

  @EverySetup
  void aChunkThatNeedsToBeHeadDeepInARecursionUnwindsAndRunsAgain(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats = schedule.run(2, (tx, i) -> descend(tx, i * 1000));
      assertThat(cells[0]).isEqualTo(1000);
      assertThat(log).containsExactly(1000);
      assertThat(stats.squashes).isPositive();
    }
  }

  private void descend(Tx tx, int depth) {
    if (depth > 0) {
      a.add(tx, 0, 1);
      descend(tx, depth - 1);
    } else if (a.get(tx, 0) > 0) {
      tx.irrevocable();
      log.add((int) a.get(tx, 0));
    }
  }

  @EverySetup
  void aThrowingActionHidesTheLaterIterationsOfItsChunk(Setup setup) {
    RuntimeException failure = new RuntimeException();
    try (Schedule schedule = new Schedule(setup, 2, 4).secondChunkFirst()) {
      assertThatThrownBy(
              () ->
                  schedule.run(
                      8,
                      (tx, i) -> {
                        tx.onCommit(
                            () -> {
                              log.add(i);
                              if (i == 5) {
                                throw failure;
                              }
                            });
                        a.add(tx, i, 1);
                      }))
          .isSameAs(failure);
      assertThat(cells).containsExactly(1, 1, 1, 1, 1, 1, 0, 0);
      assertThat(log).containsExactly(0, 1, 2, 3, 4, 5);
    }
  }

  @EverySetup
  void aStopDropsTheChunksThatRanAhead(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup, 2, 2)) {
      schedule.holdHead(schedule.when(Step.LEFT, 3));
      RunStats stats =
          schedule.run(
              8,
              (tx, i) -> {
                a.set(tx, i, 1);
                tx.onCommit(() -> log.add(i));
                if (i == 2) {
                  tx.stopAfterThis();
                }
              });
      assertThat(cells).containsExactly(1, 1, 1, 0, 0, 0, 0, 0);
      assertThat(log).containsExactly(0, 1, 2);
      assertThat(stats.iterations).isEqualTo(3);
    }
  }

  @EverySetup
  void aStopOnStaleDataIsForgotten(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              4,
              (tx, i) -> {
                if (i > 0 && a.get(tx, i - 1) == 0) {
                  tx.stopAfterThis();
                }
                a.set(tx, i, 1);
              });
      assertThat(cells).startsWith(1, 1, 1, 1);
      assertThat(stats.stoppedEarly).isFalse();
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void laterIterationsStartAfreshAfterIrrevocableCode(Setup setup) throws Throwable {
    long[] plain = {1};
    try (Schedule schedule = new Schedule(setup).secondChunkFirst()) {
      RunStats stats =
          schedule.run(
              2,
              (tx, i) -> {
                if (i == 0) {
                  tx.irrevocable();
                  plain[0] = 7;
                }
                a.set(tx, i, plain[0]);
              });
      assertThat(cells).startsWith(7, 7);
      assertThat(stats.squashes).isPositive();
    }
  }

  @EverySetup
  void irrevocableCodeWaitsUntilNoOtherThreadIsInTheBody(Setup setup) throws Throwable {
    try (Schedule schedule = new Schedule(setup)) {
      Signal inside = schedule.signal();
      schedule.holdHead(inside);
      schedule.run(
          2,
          (tx, i) -> {
            if (i == 0) {
              tx.irrevocable();
              log.add(0);
              a.set(tx, 0, 1);
            } else if (a.get(tx, 0) == 0) {
              try {
                inside.fire();
                while (a.get(tx, 0) == 0) {
                  Thread.onSpinWait();
                }
              } finally {
                log.add(1);
              }
            }
          });
      assertThat(log).containsExactly(1, 0);
    }
  }
}

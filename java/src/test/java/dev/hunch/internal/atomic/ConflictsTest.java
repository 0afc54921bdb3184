package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.Schedule.Stop.END;
import static dev.hunch.internal.atomic.Schedule.Stop.MARK;
import static dev.hunch.internal.atomic.Schedule.mark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.hunch.DoubleArray;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.internal.atomic.Schedule.Actor;
import dev.hunch.internal.atomic.TransactionHook.Step;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Blocks that meet at a chosen step. */
class ConflictsTest extends AtomicFixture {
  private final List<Long> seen = new ArrayList<>();
  private Schedule schedule;

  @BeforeEach
  void openSchedule() {
    schedule = new Schedule(setup);
  }

  @AfterEach
  void closeSchedule() {
    schedule.close();
  }

  @Test
  void aCommitBetweenTwoReadsIsNeverHalfSeen() {
    schedule.block(tx -> seen.add(cells.get(tx, 0) + markedRead(tx, 1))).runTo(MARK);
    schedule.block(tx -> cells.fill(tx, 1)).runTo(END);
    schedule.finish(0);

    assertThat(seen).containsExactly(2L);
    assertThat(stats().retries()).isOne();
  }

  @Test
  void aValueThatIsUndoneBetweenItsLoadAndItsCheckIsNotSeen() {
    Actor reader = schedule.block(tx -> seen.add(markedRead(tx, 0))).runTo(MARK);
    Actor writer =
        schedule.actor(
            () ->
                assertThatIllegalStateException()
                    .isThrownBy(
                        () ->
                            schedule.atomically(
                                tx -> {
                                  cells.set(tx, 0, 1);
                                  cells.set(tx, 0, 2);
                                  mark();
                                  throw new IllegalStateException();
                                })));
    writer.runTo(MARK);
    var _ = reader.tryRunTo(Step.LOADED);
    writer.runTo(END);
    schedule.finish(0);

    assertThat(seen).containsExactly(0L);
    assertThat(cells.get(0)).isZero();
  }

  @Test
  void aBlockThatAlwaysLosesRunsAloneInTheEnd() {
    Actor loser = schedule.block(tx -> cells.set(tx, 1, cells.get(tx, 0) + markedRead(tx, 2)));
    for (int i = 0; i < Blocks.OPTIMISTIC_ATTEMPTS; i++) {
      loser.runTo(MARK);
      schedule.block(tx -> cells.add(tx, 0, 1)).runTo(END);
    }
    loser.runTo(MARK);

    assertThat(schedule.block(tx -> cells.add(tx, 0, 1)).tryRunTo(END)).isFalse();
    schedule.finish(0);
    assertThat(cells.toArray())
        .startsWith(Blocks.OPTIMISTIC_ATTEMPTS + 1, Blocks.OPTIMISTIC_ATTEMPTS);
    assertThat(stats().serialRuns()).isOne();
  }

  @Test
  void aSerialRunWaitsForTheBlocksThatAreRunning() {
    schedule.block(tx -> cells.set(tx, 0, markedRead(tx, 0) + 1)).runTo(Step.COMMIT);
    Actor serial =
        schedule.block(
            tx -> {
              tx.irrevocable();
              seen.add(cells.get(tx, 0));
            });

    assertThat(serial.tryRunTo(END)).isFalse();
    schedule.finish(0);
    assertThat(seen).containsExactly(1L);
  }

  @Test
  void anotherAlgorithmWaitsUntilThisOneHasDrained() {
    try (Schedule rival = new Schedule(setup.rival())) {
      schedule.block(tx -> cells.set(tx, 0, cells.get(tx, 0) + 1)).runTo(Step.COMMIT);

      assertThat(rival.block(tx -> cells.set(tx, 0, cells.get(tx, 0) + 1)).tryRunTo(END)).isFalse();
      schedule.finish(0);
      rival.finish(0);
    }
    assertThat(cells.get(0)).isEqualTo(2);
  }

  @Test
  void reductionsOfOneCellNeverRetry() {
    for (int seed = 0; seed < 10; seed++) {
      for (int actor = 1; actor <= 3; actor++) {
        long own = actor;
        schedule
            .block(
                tx -> {
                  cells.add(tx, 0, cells.get(tx, 3) + own);
                  mark();
                  cells.max(tx, 1, own);
                  cells.min(tx, 2, -own);
                })
            .runTo(MARK);
      }
      schedule.finish(seed);
    }

    assertThat(cells.toArray()).containsExactly(60, 3, -3, 0);
    assertThat(stats().retries()).isZero();
  }

  @Test
  void aNanThatWasReadStillStandsAfterAnotherCommit() {
    DoubleArray values = DoubleArray.copyOf(arena, new double[] {Double.NaN, 0});
    schedule.block(tx -> values.set(tx, 0, values.get(tx, 0) + 1)).runTo(Step.LOADED);
    schedule.block(tx -> values.set(tx, 1, 1)).runTo(END);
    schedule.finish(0);

    assertThat(values.get(0)).isNaN();
    assertThat(stats().retries()).isZero();
  }

  @Test
  void aRetryDropsTheActionsAndTheScratchOfTheFailedAttempt() {
    Scratch<long[]> scratch = Scratch.of(() -> new long[1]);
    schedule
        .block(
            tx -> {
              long dirt = scratch.get(tx)[0]++;
              tx.onCommit(() -> seen.add(dirt));
              cells.set(tx, 2, cells.get(tx, 0) + markedRead(tx, 1));
              scratch.get(tx)[0]--;
            })
        .runTo(MARK);
    schedule.block(tx -> cells.set(tx, 0, 5)).runTo(END);
    schedule.finish(0);

    assertThat(stats().retries()).isOne();
    assertThat(seen).containsExactly(0L);
  }

  @Test
  void aReadWithoutATxIsTracked() {
    schedule
        .block(
            tx -> {
              long before = cells.get(0);
              mark();
              cells.set(tx, 0, before + 1);
            })
        .runTo(MARK);
    schedule.block(tx -> cells.set(tx, 0, 5)).runTo(END);
    schedule.finish(0);

    assertThat(cells.get(0)).isEqualTo(6);
    assertThat(stats().retries()).isOne();
  }

  @Test
  void anUntrackedReadSeesLaterCommitsAndCausesNoRetry() {
    schedule
        .block(
            tx -> {
              long[] seen = new long[2];
              cells.copyUntrackedTo(0, seen, 0, 1);
              mark();
              cells.copyUntrackedTo(0, seen, 1, 1);
              cells.set(tx, 1, seen[1] - seen[0]);
            })
        .runTo(MARK);
    schedule.block(tx -> cells.set(tx, 0, 5)).runTo(END);
    schedule.finish(0);

    assertThat(cells.get(1)).isEqualTo(5);
    assertThat(stats().retries()).isZero();
  }

  @Test
  void aFailedAttemptHasTakenBackItsFreeBeforeASerialRunStarts() {
    TxHeap heap = TxHeap.allocate(arena, 8);
    long block = hunch.atomicallyGet(tx -> heap.malloc(tx, 8));
    Actor failed = schedule.block(tx -> freeUnlessFlagged(tx, heap, block)).runTo(Step.COMMIT);
    schedule.block(tx -> cells.set(tx, 0, 1)).runTo(END);
    failed.runTo(Step.RETRY);

    schedule
        .block(
            tx -> {
              tx.irrevocable();
              heap.free(tx, block);
            })
        .runTo(END);
    schedule.finish(0);
    assertThat(hunch.<Long, RuntimeException>atomicallyGet(tx -> heap.malloc(tx, 8)))
        .isEqualTo(block);
  }

  @Test
  void aStaleFreeOfABlockThatIsReusedLeavesNoTrace() {
    TxHeap heap = TxHeap.allocate(arena, 8);
    long block = hunch.atomicallyGet(tx -> heap.malloc(tx, 8));
    Actor stale = schedule.block(tx -> freeUnlessFlagged(tx, heap, block)).runTo(MARK);
    schedule
        .block(
            tx -> {
              cells.set(tx, 0, 1);
              heap.free(tx, block);
            })
        .runTo(END);
    Actor reuser =
        schedule.block(
            tx -> {
              if (cells.get(tx, 1) == 0) {
                seen.add(heap.malloc(tx, 8));
              }
            });
    reuser.runTo(Step.COMMIT);
    stale.runTo(Step.COMMIT);
    Actor spoiler = schedule.block(tx -> cells.set(tx, 1, 1));
    // Under an eager algorithm these two wait for each other.
    for (Actor actor : List.of(spoiler, reuser, spoiler, reuser)) {
      var _ = actor.tryRunTo(END);
    }
    schedule.finish(0);

    hunch.atomically(tx -> heap.free(tx, heap.malloc(tx, 8)));
    assertThat(seen).containsExactly(block);
    assertThat(stats().serialRuns()).isZero();
  }

  private void freeUnlessFlagged(Tx tx, TxHeap heap, long block) {
    if (cells.get(tx, 0) == 0) {
      cells.add(tx, 3, 1);
      mark();
      heap.free(tx, block);
    }
  }

  private long markedRead(Tx tx, int cell) {
    mark();
    return cells.get(tx, cell);
  }
}

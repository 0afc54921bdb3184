package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.Schedule.mark;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.internal.attempt.Attempt;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Blocks against accesses outside any block: the figures of chapter 5 of Cao Minh's thesis. */
class IsolationTest {
  private static final int INTERLEAVINGS = 120;
  private static final int X = 0;
  private static final int Y = 1;

  private final LongArray cells = LongArray.allocate(Arena.ofAuto(), 3);

  /** What the actors of one interleaving saw. */
  private final long[] seen = new long[2];

  @EveryAlgorithm
  void nonRepeatableReadOfFigure53a(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          schedule.block(
              tx -> {
                seen[0] = cells.get(tx, X);
                mark();
                seen[1] = cells.get(tx, X);
              });
          schedule.actor(() -> cells.set(X, 100));
        };

    assertThat(outcomes(setup, "strong", actors, () -> seen[1] - seen[0])).containsOnly(0L);
    assertThat(outcomes(setup, "weak", actors, () -> seen[1] - seen[0])).contains(100L);
  }

  @EveryAlgorithm
  void lostUpdateOfFigure53b(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          schedule.block(tx -> cells.set(tx, X, cells.get(tx, X) + 1));
          schedule.actor(() -> cells.set(X, 100));
        };

    assertThat(outcomes(setup, "strong", actors, () -> cells.get(X))).containsOnly(100L, 101L);
    assertThat(outcomes(setup, "weak", actors, () -> cells.get(X))).contains(1L);
  }

  /** No hook splits a write-back, so here only writes in place show the anomaly. */
  @EveryAlgorithm
  void overlappedWritesOfFigure53c(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          schedule.block(
              tx -> {
                cells.set(tx, X, cells.get(tx, X) + 100);
                cells.set(tx, Y, cells.get(tx, Y) + 100);
              });
          schedule.actor(
              () -> {
                mark();
                seen[0] = cells.get(X) > cells.get(Y) ? 1 : 0;
              });
        };

    assertThat(outcomes(setup, "strong", actors, () -> seen[0])).containsOnly(0L);
    assertThat(outcomes(setup, "weak", actors, () -> seen[0]).contains(1L))
        .isEqualTo(setup.isEager());
  }

  /** Cell 0 is the head of a list whose one node is cell 1. */
  @EveryAlgorithm
  void privatisationOfFigure54IsSafeUnderBothIsolations(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          cells.segment().setAtIndex(JAVA_LONG, 0, 1);
          incrementList(schedule);
          schedule.actor(
              () -> {
                schedule.atomically(tx -> cells.set(tx, 0, 0));
                seen[0] = cells.get(1);
              });
        };
    LongSupplier thenAndNow = () -> 10 * seen[0] + cells.get(1);

    assertThat(outcomes(setup, "strong", actors, thenAndNow)).containsOnly(0L, 11L);
    assertThat(outcomes(setup, "weak", actors, thenAndNow)).containsOnly(0L, 11L);
  }

  @EveryAlgorithm
  void privatisationIsSafeForAThreadThatOnlyReadsOfIt(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          cells.set(0, 1);
          incrementList(schedule);
          schedule.block(tx -> cells.set(tx, 0, 0));
          schedule.actor(
              () -> {
                do {
                  schedule.atomically(tx -> seen[1] = cells.get(tx, 0));
                } while (seen[1] != 0);
                seen[0] = cells.get(1);
              });
        };

    assertThat(outcomes(setup, "weak", actors, () -> 10 * seen[0] + cells.get(1)))
        .containsOnly(0L, 11L);
  }

  @EveryAlgorithm
  void noBlockSeesWhatIsWrittenAfterPrivatisation(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          schedule.block(
              tx -> {
                if (cells.get(tx, X) == 0) {
                  mark();
                  seen[0] |= cells.get(tx, Y);
                }
              });
          schedule.actor(
              () -> {
                schedule.atomically(tx -> cells.set(tx, X, 1));
                cells.set(Y, 1);
              });
        };

    assertThat(outcomes(setup, "weak", actors, () -> seen[0])).containsOnly(0L);
  }

  @EveryAlgorithm
  void speculativeLostUpdateOfFigure59a(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          setXUnlessYAfterOneAbort(schedule);
          schedule.actor(
              () -> {
                cells.set(X, 2);
                mark();
                cells.set(Y, 1);
              });
        };

    assertThat(outcomes(setup, "strong", actors, () -> cells.get(X))).containsOnly(1L, 2L);
    assertThat(outcomes(setup, "weak", actors, () -> cells.get(X)).contains(0L))
        .isEqualTo(setup.isEager());
  }

  @EveryAlgorithm
  void speculativeDirtyReadOfFigure59b(AtomicSetup setup) throws Exception {
    Consumer<Schedule> actors =
        schedule -> {
          setXUnlessYAfterOneAbort(schedule);
          schedule.actor(
              () -> {
                if (cells.get(X) == 1) {
                  cells.set(Y, 1);
                }
              });
        };

    assertThat(outcomes(setup, "strong", actors, () -> cells.get(X))).containsOnly(1L);
    assertThat(outcomes(setup, "weak", actors, () -> cells.get(X)).contains(0L))
        .isEqualTo(setup.isEager());
  }

  @EveryAlgorithm
  void theOptionMakesEachAccessABlockUntilItsInstanceIsClosed(AtomicSetup setup) {
    AtomicStats before = AtomicStats.total();
    try (Hunch _ = setup.builder().option("hunch.isolation", "strong").build()) {
      cells.set(X, 7);
      assertThat(cells.toArray()).containsExactly(7, 0, 0);
    }
    assertThat(cells.get(X)).isEqualTo(7);

    assertThat(AtomicStats.total().minus(before).commits()).isEqualTo(4);
  }

  private void incrementList(Schedule schedule) {
    schedule.block(
        tx -> {
          long node = cells.get(tx, 0);
          if (node != 0) {
            cells.set(tx, node, cells.get(tx, node) + 1);
            mark();
          }
        });
  }

  private void setXUnlessYAfterOneAbort(Schedule schedule) {
    schedule.block(
        tx -> {
          if (cells.get(tx, Y) == 0) {
            cells.set(tx, X, 1);
          }
          mark();
          if (seen[0]++ == 0) {
            throw Attempt.of(tx).abandon();
          }
        });
  }

  private Set<Long> outcomes(
      AtomicSetup setup, String isolation, Consumer<Schedule> actors, LongSupplier outcome)
      throws Exception {
    Set<Long> outcomes = new TreeSet<>();
    Schedule.onVirtualThread(
        () -> {
          for (int seed = 0; seed < INTERLEAVINGS; seed++) {
            cells.fill(0);
            Arrays.fill(seen, 0);
            try (Schedule schedule = new Schedule(setup, Map.of("hunch.isolation", isolation))) {
              actors.accept(schedule);
              schedule.finish(seed);
            }
            outcomes.add(outcome.getAsLong());
          }
        });
    return outcomes;
  }
}

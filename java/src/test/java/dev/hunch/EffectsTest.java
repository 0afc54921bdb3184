package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.LoopFixture;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Side effects, through {@code onCommit} and {@code irrevocable}. */
class EffectsTest extends LoopFixture {
  private final IntArray cells = IntArray.allocate(arena, COUNT);
  private final List<Integer> log = new ArrayList<>();

  @Test
  void actionsRunOnceAndInOrderDespiteSquashes() {
    Report report =
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              int hundreds = i <= 4 ? 0 : cells.get(tx, (i - 5L) / 100 * 100 + 4);
              if (i % 100 == 4) {
                cells.set(tx, i, hundreds + 1);
              }
              tx.onCommit(() -> log.add(i));
              tx.onCommit(() -> log.add(hundreds));
            });

    assertThat(report.squashes()).isPositive();
    assertThat(log).isEqualTo(listOf(upTo(COUNT).flatMap(i -> IntStream.of(i, (i + 95) / 100))));
  }

  @Test
  void actionsAfterAStopNeverRun() {
    assertRanAhead(
        hunch.repeat(
            (tx, i) -> {
              tx.onCommit(() -> log.add((int) i));
              if (i == AHEAD) {
                tx.stopAfterThis();
              }
            }));

    assertThat(log).isEqualTo(listOf(upTo(AHEAD + 1)));
  }

  @Test
  void theActionsOfAThrowingIterationStillRun() {
    RuntimeException fromAction = new ArithmeticException();
    IntBody<IOException> body =
        (tx, i) -> {
          tx.onCommit(() -> logOrThrow(i, fromAction));
          if (i == AHEAD) {
            throw new IOException();
          }
        };

    assertThatThrownBy(() -> hunch.forRange(0, COUNT, body))
        .isInstanceOf(IOException.class)
        .hasSuppressedException(fromAction);

    assertThat(log).isEqualTo(listOf(upTo(AHEAD + 1)));
  }

  @Test
  void aThrowingActionEndsTheLoopAfterItsIteration() {
    RuntimeException fromAction = new ArithmeticException();
    IntBody<RuntimeException> body =
        (tx, i) -> {
          tx.onCommit(() -> logOrThrow(i, fromAction));
          cells.add(tx, 0, 1);
        };

    assertThatThrownBy(() -> hunch.forRange(0, COUNT, body)).isSameAs(fromAction);

    assertThat(log).isEqualTo(listOf(upTo(AHEAD + 1)));
    assertThat(cells.get(0)).isEqualTo(AHEAD + 1);
  }

  @Test
  void anActionMayNotUseHunch() {
    assertRefusedInAction((_, _) -> cells.get(0));
    assertRefusedInAction((tx, _) -> cells.set(tx, 0, 1));
    assertRefusedInAction((_, _) -> cells.segment());
    assertRefusedInAction((tx, _) -> tx.stopAfterThis());
    assertRefusedInAction((_, _) -> hunch.forRange(0, 1, (_, _) -> {}));
  }

  @Test
  void irrevocableCodeRunsOnceAfterAllEarlierActions() {
    assertRanAhead(
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              if (i % 100 == AHEAD) {
                tx.irrevocable();
                log.add(i);
              } else {
                tx.onCommit(() -> log.add(i));
              }
            }));

    assertThat(log).isEqualTo(listOf(upTo(COUNT)));
  }

  @Test
  void laterIterationsSeeWhatIrrevocableCodeChanged() {
    int[] plain = {1};

    Report report =
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              cells.set(tx, i, plain[0]);
              if (i == AHEAD) {
                tx.irrevocable();
                plain[0] = cells.segment().getAtIndex(ValueLayout.JAVA_INT, i) + 1;
              }
            });

    assertRanAhead(report);
    assertThat(report.explain())
        .containsPattern("barrier: EffectsTest.java:\\d+ calls irrevocable");
    assertThat(cells.toArray()).isEqualTo(upTo(COUNT).map(i -> i <= AHEAD ? 1 : 2).toArray());
  }

  private void assertRefusedInAction(IntBody<RuntimeException> use) {
    for (int at : new int[] {0, AHEAD}) {
      IntBody<RuntimeException> body =
          (tx, i) -> {
            if (i == at) {
              tx.onCommit(() -> use.run(tx, i));
            }
          };
      assertThatIllegalStateException()
          .isThrownBy(() -> hunch.forRange(0, COUNT, body))
          .withMessageContaining("onCommit");
    }
  }

  private void logOrThrow(int iteration, RuntimeException failure) {
    log.add(iteration);
    if (iteration == AHEAD) {
      throw failure;
    }
  }

  private static IntStream upTo(int end) {
    return IntStream.range(0, end);
  }

  private static List<Integer> listOf(IntStream values) {
    return values.boxed().toList();
  }
}

package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NestedLoopsTest extends LoopFixture {
  private final LongArray cells = LongArray.allocate(arena, COUNT);

  @Test
  void anInnerLoopOfAnyInstanceIsPartOfTheOuterIteration() {
    try (Hunch other = Hunches.eager().build()) {
      assertRanAhead(
          hunch.forRange(
              0,
              COUNT,
              (outer, i) -> {
                cells.set(outer, i, i);
                hunch.forRange(1, 3, (tx, j) -> cells.set(tx, i, 10 * cells.get(outer, i) + j));
                other.forLongRange(3, 5, (_, j) -> cells.set(i, 10 * cells.get(i) + j));
              }));
    }

    assertThat(cells.toArray())
        .isEqualTo(LongStream.range(0, COUNT).map(i -> 10_000 * i + 1234).toArray());
  }

  @Test
  void aStopEndsOnlyTheInnermostLoop() {
    Report report =
        hunch.forRange(
            0,
            COUNT,
            (outer, i) -> {
              Report inner =
                  hunch.repeat(
                      (tx, j) -> {
                        if (j == i % 5) {
                          tx.stopAfterThis();
                        }
                      });
              cells.set(outer, i, inner.stoppedEarly() ? inner.iterations() : -1);
            });

    assertRanAhead(report);
    assertThat(report.stoppedEarly()).isFalse();
    assertThat(cells.toArray()).isEqualTo(LongStream.range(0, COUNT).map(i -> i % 5 + 1).toArray());
  }

  @Test
  void anOuterStopNeitherCutsTheInnerLoopShortNorIsLost() {
    Report report =
        hunch.repeat(
            (outer, i) -> {
              if (i == AHEAD) {
                outer.stopAfterThis();
              }
              hunch.forRange(0, 3, (tx, _) -> cells.add(tx, 0, 1));
            });

    assertRanAhead(report);
    assertThat(cells.get(0)).isEqualTo(3 * (AHEAD + 1));
  }

  @Test
  void anInnerReportSaysThatItRanInPlace() {
    String[] reason = new String[1];

    hunch.forRange(
        0,
        1,
        (tx, _) -> {
          Report inner = hunch.forRange(0, COUNT, (_, _) -> {});
          tx.onCommit(() -> reason[0] = inner.reason());
        });

    assertThat(reason[0]).contains("inside a body");
  }
}

package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where loops begin and end. */
class RangesTest extends LoopFixture {
  private final IntArray visits = IntArray.allocate(arena, COUNT);

  @ParameterizedTest
  @ValueSource(ints = {Integer.MIN_VALUE, 0, Integer.MAX_VALUE})
  void anEmptyRangeRunsNothing(int at) {
    assertThat(hunch.forRange(at, at, (tx, _) -> visits.add(tx, 0, 1)).iterations()).isZero();
    assertThat(hunch.forLongRange(at, at, (tx, _) -> visits.add(tx, 0, 1)).iterations()).isZero();
    assertVisited(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {Integer.MIN_VALUE, -COUNT / 2, Integer.MAX_VALUE - COUNT})
  void forRangeVisitsEachIndexOnce(int from) {
    assertRanToTheEnd(hunch.forRange(from, from + COUNT, (tx, i) -> visits.add(tx, i - from, 1)));
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, -COUNT / 2, Integer.MAX_VALUE - 5, Long.MAX_VALUE - COUNT})
  void forLongRangeVisitsEachIndexOnce(long from) {
    assertRanToTheEnd(
        hunch.forLongRange(from, from + COUNT, (tx, i) -> visits.add(tx, i - from, 1)));
  }

  @ParameterizedTest
  @CsvSource({"on, auto", "off, auto", "off, 1", "off, 2147483647"})
  void theWidestRangesRunUntilStopped(String governor, String chunk) {
    try (Hunch own =
        Hunches.eager().option("hunch.governor", governor).option("hunch.chunk", chunk).build()) {
      own.forRange(
          Integer.MIN_VALUE,
          Integer.MAX_VALUE,
          (tx, i) -> visit(tx, (long) i - Integer.MIN_VALUE, COUNT - 1));
      assertVisited(COUNT);

      visits.fill(0);
      Report report =
          own.forLongRange(
              Long.MIN_VALUE, Long.MAX_VALUE, (tx, i) -> visit(tx, i - Long.MIN_VALUE, COUNT - 1));
      assertVisited(COUNT);
      assertThat(report.iterations()).isEqualTo(COUNT);
      if (chunk.equals("1")) {
        assertRanAhead(report);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Hunches.CHUNK - 1, Hunches.CHUNK, AHEAD, COUNT - 1})
  void repeatEndsWithTheWholeIterationThatStops(int last) {
    Report report = hunch.repeat((tx, i) -> visit(tx, i, last));

    assertVisited(last + 1);
    assertThat(report.iterations()).isEqualTo(last + 1);
    assertThat(report.stoppedEarly()).isTrue();
    if (last >= Hunches.CHUNK) {
      assertThat(report.speculativeIterations() + report.squashes())
          .as(report.explain())
          .isPositive();
    }
  }

  @Test
  void aCheckedExceptionComesThroughUnwrapped() {
    IOException failure = new IOException();

    assertThatThrownBy(
            () ->
                hunch.repeat(
                    (tx, i) -> {
                      visits.add(tx, i, 1);
                      if (i == AHEAD) {
                        throw failure;
                      }
                    }))
        .isSameAs(failure);

    assertVisited(AHEAD + 1);
  }

  @Test
  void refusesABackwardRange() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hunch.forRange(5, 4, (_, _) -> {}))
        .withMessage("from (5) is greater than to (4)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hunch.forLongRange(Long.MAX_VALUE, Long.MIN_VALUE, (_, _) -> {}));
  }

  @Test
  void refusesANullBodyEvenForAnEmptyRange() {
    assertThatNullPointerException()
        .isThrownBy(() -> hunch.forRange(0, 0, null))
        .withMessage("body");
  }

  private void visit(Tx tx, long index, int last) {
    if (index >= last) {
      tx.stopAfterThis();
    }
    visits.add(tx, index, 1);
  }

  private void assertRanToTheEnd(Report report) {
    assertRanAhead(report);
    assertThat(report.iterations()).isEqualTo(COUNT);
    assertThat(report.stoppedEarly()).isFalse();
    assertVisited(COUNT);
  }

  private void assertVisited(int count) {
    for (int i = 0; i < COUNT; i++) {
      assertThat(visits.get(i)).as("visits of %d", i).isEqualTo(i < count ? 1 : 0);
    }
  }
}

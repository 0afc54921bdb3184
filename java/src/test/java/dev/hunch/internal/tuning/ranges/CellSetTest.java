package dev.hunch.internal.tuning.ranges;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CellSetTest {
  private final CellSet ends = CellSet.of(90, 100).join(CellSet.of(0, 20), 0);

  @Test
  void aJoinFillsOnlyTheShortGaps() {
    assertThat(CellSet.of(0, 10).join(CellSet.of(15, 20), 5).widest()).isEqualTo(20);
    assertThat(CellSet.of(0, 10).join(CellSet.of(15, 20), 4).widest()).isEqualTo(10);
    assertThat(CellSet.of(0, 30).join(CellSet.of(15, 20), 0).end()).isEqualTo(30);
    assertThat(CellSet.EMPTY.join(CellSet.of(7, 7), 9).isEmpty()).isTrue();
  }

  @Test
  void wideningStaysInTheArrayAndMergesIntervals() {
    assertInterval(ends.widen(35, 100), 0, 100);
    assertThat(ends.widen(34, 100).widest()).isEqualTo(54);
  }

  @Test
  void theLongestPartOutsideAnotherSet() {
    assertInterval(CellSet.of(10, 95).longestOutside(ends), 20, 90);
    assertInterval(ends.longestOutside(CellSet.of(5, 50)), 90, 100);
    assertInterval(ends.longestOutside(CellSet.EMPTY), 0, 20);
    assertThat(CellSet.of(3, 20).longestOutside(ends).isEmpty()).isTrue();
  }

  @Test
  void aSetBetweenTheIntervalsOfAnotherIsNotApartFromIt() {
    assertThat(CellSet.of(40, 50).isApartFrom(ends)).isFalse();
    assertThat(CellSet.of(100, 110).isApartFrom(ends)).isTrue();
    assertThat(CellSet.of(99, 110).isApartFrom(ends)).isFalse();
    assertThat(CellSet.EMPTY.isApartFrom(ends)).isTrue();
  }

  private static void assertInterval(CellSet set, long start, long end) {
    assertThat(new long[] {set.start(), set.end(), set.widest()})
        .containsExactly(start, end, end - start);
  }
}

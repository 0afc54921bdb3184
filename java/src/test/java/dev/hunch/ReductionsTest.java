package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.testing.LoopFixture;
import org.junit.jupiter.api.Test;

class ReductionsTest extends LoopFixture {
  @Test
  void iterationsThatReduceTheSameCellsRunAhead() {
    LongArray cells = LongArray.copyOf(arena, new long[] {0, 1, COUNT, -1});
    long product = 1;
    for (int i = 0; i < COUNT; i++) {
      product *= 2L * i + 1;
    }

    Report report =
        hunch.forRange(
            0,
            COUNT,
            (tx, i) -> {
              cells.add(tx, 0, i);
              cells.multiply(tx, 1, 2L * i + 1);
              cells.min(tx, 2, 5 - i);
              cells.max(tx, 3, i % 77);
            });

    assertRanAhead(report);
    assertThat(cells.toArray()).containsExactly(COUNT * (COUNT - 1L) / 2, product, 6L - COUNT, 76);
  }

  @Test
  void aDoubleAddedToAFloatIsRoundedOnce() {
    // As a float this is half a unit in the last place of 1, and the tie would round down.
    double overHalf = 0x1p-24 + 0x1p-50;
    FloatArray cells = FloatArray.allocate(arena, COUNT);
    cells.fill(1);

    assertRanAhead(hunch.forRange(0, COUNT, (tx, i) -> cells.add(tx, i, overHalf)));

    assertThat(cells.toArray()).containsOnly(Math.nextUp(1f));
  }

  @Test
  void relaxedSumsLoseNoTerm() {
    DoubleArray doubles = DoubleArray.allocate(arena, 1);
    FloatArray floats = FloatArray.allocate(arena, 1);

    assertRanAhead(
        hunch.forRange(
            0,
            COUNT,
            (tx, _) -> {
              doubles.addRelaxed(tx, 0, 0.5);
              floats.addRelaxed(tx, 0, 0.25f);
            }));

    assertThat(doubles.get(0)).isEqualTo(COUNT * 0.5);
    assertThat(floats.get(0)).isEqualTo(COUNT * 0.25f);
  }
}

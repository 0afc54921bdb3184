package dev.hunch.internal.tuning.ranges;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class OwnershipTest {
  private static final int LENGTH = 1000;
  private static final int[] CUTS = {0, 3, 6, 9};

  @Test
  void aSharedCellBelongsToTheFirstPartitionThatTouchesIt() {
    Ownership ownership =
        Ownership.withEdges(samples(k -> CellSet.of(100L * k, 100L * k + 10)), CUTS, LENGTH, 0);

    assertThat(bounds(ownership)).containsExactly(0, 310, 310, 610, 610, 910);
    assertThat(ownership.edges.stream()).containsExactly(3, 6);
    assertThat(ownership.ownerOf(309, 1)).isZero();
    assertThat(ownership.ownerOf(310, Ownership.NO_ONE)).isEqualTo(1);
    assertThat(ownership.ownerOf(910, 2)).isEqualTo(Ownership.NO_ONE);
  }

  @Test
  void theCellsThatTheFirstTileWrapsRoundToHaveNoOwner() {
    CellSet[] samples = samples(k -> CellSet.of(110L * k, 110L * k + 10));
    samples[0] = samples[0].join(CellSet.of(995, LENGTH), 0);

    Ownership ownership = Ownership.withEdges(samples, CUTS, LENGTH, 0);

    assertThat(ownership.ownerOf(997, 2)).isEqualTo(Ownership.NO_ONE);
    assertThat(ownership.edges.stream()).containsExactly(0, 3, 6, 8);
  }

  @Test
  void exactRangesMeetAtTheFirstSampleOfEachPartition() {
    CellSet[] samples = samples(k -> CellSet.of(100L * k, 100L * k + 10));
    CellSet[] before = {null, CellSet.of(290, 300), CellSet.of(590, 600)};

    assertThat(bounds(Ownership.exact(samples, before, CUTS, LENGTH)))
        .containsExactly(0, 300, 300, 600, 600, LENGTH);

    before[2] = CellSet.of(590, 601);
    assertThat(Ownership.exact(samples, before, CUTS, LENGTH)).isNull();
  }

  /** All else may be a wrong guess, but nothing checks this as a round runs. */
  @Test
  void noCellEverHasTwoOwners() {
    SplittableRandom random = new SplittableRandom(1);
    int exactTrials = 0;
    for (int trial = 0; trial < 2000; trial++) {
      int noise = random.nextInt(1, 600);
      CellSet[] samples =
          samples(
              k -> {
                long start = (100L * k + random.nextInt(noise)) % (LENGTH - 50);
                return CellSet.of(start, start + random.nextInt(-10, 50));
              });
      CellSet[] before = {null, CellSet.EMPTY, CellSet.EMPTY};

      assertApart(Ownership.withEdges(samples, CUTS, LENGTH, random.nextDouble()));
      Ownership exact = Ownership.exact(samples, before, CUTS, LENGTH);
      if (exact != null) {
        assertApart(exact);
        exactTrials++;
      }
    }
    assertThat(exactTrials).isPositive();
  }

  private static void assertApart(Ownership ownership) {
    for (int one = 0; one < 3; one++) {
      assertThat(ownership.startOf(one)).isBetween(0L, ownership.endOf(one));
      assertThat(ownership.endOf(one)).isLessThanOrEqualTo(LENGTH);
      for (int other = 0; other < one; other++) {
        assertThat(rangeOf(ownership, one).isApartFrom(rangeOf(ownership, other))).isTrue();
      }
    }
  }

  private static CellSet rangeOf(Ownership ownership, int partition) {
    return CellSet.of(ownership.startOf(partition), ownership.endOf(partition));
  }

  private static CellSet[] samples(IntFunction<CellSet> sample) {
    CellSet[] samples = new CellSet[10];
    Arrays.setAll(samples, sample);
    return samples;
  }

  private static long[] bounds(Ownership ownership) {
    long[] bounds = new long[6];
    Arrays.setAll(bounds, k -> k % 2 == 0 ? ownership.startOf(k / 2) : ownership.endOf(k / 2));
    return bounds;
  }
}

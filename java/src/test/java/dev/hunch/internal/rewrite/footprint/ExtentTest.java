package dev.hunch.internal.rewrite.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Holds {@link Extent#meets} against a count of every cell, for accesses {@code p*i + s*k + c}. */
class ExtentTest {
  private static final int LENGTH = 400;

  /** In iteration {@code i}, {@code width} cells from each of {@code trips} places. */
  private record Walk(int pace, int stride, int trips, int base, int width) {
    static Walk of(Random random, int pace, int stride) {
      return new Walk(
          random.nextInt(8) == 0 ? random.nextInt(-4, 5) : pace,
          random.nextInt(8) == 0 ? random.nextInt(1, 40) : stride,
          random.nextInt(1, 4),
          random.nextInt(60, 100),
          random.nextInt(1, 3));
    }

    Set<Integer> cellsIn(int iteration, int shift) {
      Set<Integer> cells = new HashSet<>();
      for (int k = 0; k < trips; k++) {
        for (int w = 0; w < width; w++) {
          cells.add(pace * iteration + stride * k + base + w + shift);
        }
      }
      return cells;
    }

    Extent over(int iterations) {
      Bounds first = new Bounds();
      Bounds last = new Bounds();
      first.last = iterations - 1L;
      last.last = iterations - 1L;
      int span = stride * (trips - 1);
      first.set(base, pace, base + span, pace);
      first.residue.set(base, pace, trips == 1 ? 0 : stride);
      last.set(base + width - 1, pace, base + span + width - 1, pace);
      Extent extent = new Extent();
      extent.set(first, last, width);
      return extent;
    }
  }

  @Test
  void neverMissesACellThatTwoIterationsShare() {
    Random random = new Random(1);
    int interleaved = 0;
    for (int trial = 0; trial < 100_000; trial++) {
      int iterations = random.nextInt(2, 10);
      int pace = random.nextInt(-4, 5);
      int stride = random.nextInt(1, 40);
      int shift = random.nextInt(-3, 4);
      Walk one = Walk.of(random, pace, stride);
      Walk other = random.nextBoolean() ? one : Walk.of(random, pace, stride);

      if (!one.over(iterations).meets(LENGTH, other.over(iterations), LENGTH, shift, false)) {
        assertThat(share(one, other, iterations, shift))
            .as("%s, %s, %d", one, other, shift)
            .isFalse();
        interleaved += one.equals(other) && one.trips() > 1 && one.stride() > 4 ? 1 : 0;
      }
    }
    assertThat(interleaved).as("columns that were told apart").isGreaterThan(1000);
  }

  private static boolean share(Walk one, Walk other, int iterations, int shift) {
    for (int i = 0; i < iterations; i++) {
      for (int j = 0; j < iterations; j++) {
        if (i != j && !Collections.disjoint(one.cellsIn(i, 0), other.cellsIn(j, shift))) {
          return true;
        }
      }
    }
    return false;
  }
}

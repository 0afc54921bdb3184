package dev.hunch.bench.loops.particles;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NeighbourListTest {
  private static final int ATOMS = 500;
  private static final double REACH = 2.2;

  private final double[] position = new SplittableRandom(7).doubles(3 * ATOMS, 0, 10).toArray();

  @Test
  void findsWhatComparingAllPairsFinds() {
    var list = new NeighbourList(position, REACH);
    assertThat(list.neighbours()).hasSizeGreaterThan(ATOMS);
    for (int atom = 0; atom < ATOMS; atom++) {
      assertThat(Arrays.copyOfRange(list.neighbours(), list.first()[atom], list.first()[atom + 1]))
          .containsExactlyInAnyOrder(laterAtomsNear(atom));
    }
  }

  private int[] laterAtomsNear(int atom) {
    return IntStream.range(atom + 1, ATOMS)
        .filter(
            other ->
                Math.hypot(
                        gap(atom, other, 0), Math.hypot(gap(atom, other, 1), gap(atom, other, 2)))
                    < REACH)
        .toArray();
  }

  private double gap(int atom, int other, int axis) {
    return position[3 * atom + axis] - position[3 * other + axis];
  }
}

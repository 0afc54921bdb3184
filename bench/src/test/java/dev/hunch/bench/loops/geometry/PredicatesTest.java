package dev.hunch.bench.loops.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredicatesTest {
  /** Plain floating point gets many of these wrong. */
  @Test
  void tellsTheSideOfADiagonalToTheLastBit() {
    for (int i = 0; i < 64; i++) {
      for (int j = 0; j < 64; j++) {
        double turn = Predicates.turn(12, 12, 24, 24, 0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53);
        assertThat((int) Math.signum(turn)).isEqualTo(Integer.compare(j, i));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0x1p-270, 0x1p-1060, 0x1p300, 0x1p1021})
  void tellsInsideFromOnTheCircleToTheLastBit(double unit) {
    double r = 5 * unit;
    assertThat(Predicates.inCircle(r, 0, 0, r, -r, 0, 3 * unit, -4 * unit)).isFalse();
    assertThat(Predicates.inCircle(r, 0, 0, r, -r, 0, Math.nextUp(3 * unit), -4 * unit)).isFalse();
    assertThat(Predicates.inCircle(r, 0, 0, r, -r, 0, Math.nextDown(3 * unit), -4 * unit)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-80, 1e77})
  void filterAgreesWithExactArithmeticNearACircle(double radius) {
    var random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      double[] angle = random.doubles(4, 0, Math.TAU).sorted().toArray();
      double[] p = new double[8];
      for (int i = 0; i < 4; i++) {
        p[2 * i] = radius * Math.cos(angle[i]);
        p[2 * i + 1] = radius * Math.sin(angle[i]);
      }
      assertThat(Predicates.inCircle(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]))
          .isEqualTo(Predicates.exactInCircle(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]));
    }
  }
}

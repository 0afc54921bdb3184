package dev.hunch.bench.loops.particles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LavaMdTest {
  private static final int CELLS = LavaMd.CELLS;

  @ParameterizedTest
  @ValueSource(ints = {2, 27, 40})
  void agreesWithTheSumOverAllPairsInTouchingBoxes(int boxes) {
    var workload = new LavaMd(boxes);
    double[] field = new double[workload.particles().length];
    workload.interact(field, 0, boxes);
    assertThat(field).containsExactly(directSum(workload.particles()), within(1e-10));
  }

  private static double[] directSum(double[] particles) {
    double[] field = new double[particles.length];
    for (int i = 0; i < particles.length; i += CELLS) {
      for (int j = 0; j < particles.length; j += CELLS) {
        boolean touching = true;
        double squared = 0;
        for (int axis = 0; axis < 3; axis++) {
          touching &= Math.abs((int) particles[i + axis] - (int) particles[j + axis]) <= 1;
          squared += Math.pow(particles[i + axis] - particles[j + axis], 2);
        }
        double potential = touching ? particles[j + 3] * Math.exp(-LavaMd.DECAY * squared) : 0;
        field[i + 3] += potential;
        for (int axis = 0; axis < 3; axis++) {
          field[i + axis] +=
              2 * LavaMd.DECAY * (particles[i + axis] - particles[j + axis]) * potential;
        }
      }
    }
    return field;
  }
}

package dev.hunch.bench.loops.synthetic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.loops.Inputs;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class OscillatorsTest {
  @Test
  void scatteredPhasesLockAndMoveOn() {
    double[] phase = Inputs.randomVector(Oscillators.COUNT);
    new Oscillators(new Inputs(0.1, 1, 0, null)).run(phase);
    var spread = Arrays.stream(phase).summaryStatistics();
    assertThat(spread.getMax() - spread.getMin()).isLessThan(0.11);
    assertThat(spread.getAverage()).isBetween(9.0, 11.0);
  }
}

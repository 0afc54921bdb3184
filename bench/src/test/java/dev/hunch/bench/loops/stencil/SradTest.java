package dev.hunch.bench.loops.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.loops.Inputs;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SradTest {
  private final Srad workload = new Srad(new Inputs(0.05, 1, 0, null));
  private final Srad.Filter filter = workload.new Filter();

  @Test
  void conservesBrightness() {
    double before = Arrays.stream(filter.image).sum();
    filter.run();
    assertThat(Arrays.stream(filter.image).sum()).isCloseTo(before, within(1e-8));
  }

  @Test
  void smoothsNoiseAndKeepsEdges() {
    double speckle = workload.speckle(filter.image);
    double contrast = contrastAtTheFirstEdge();
    filter.run();
    assertThat(workload.speckle(filter.image)).isLessThan(speckle / 3);
    assertThat(contrastAtTheFirstEdge()).isGreaterThan(0.75 * contrast);
  }

  private double contrastAtTheFirstEdge() {
    double sum = 0;
    for (int k = Srad.SQUARE; k < filter.image.length; k += Srad.COLUMNS) {
      sum += filter.image[k] - filter.image[k - 1];
    }
    return sum;
  }
}

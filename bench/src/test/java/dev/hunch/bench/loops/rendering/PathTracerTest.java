package dev.hunch.bench.loops.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class PathTracerTest {
  /** Inside a sphere of glow 1 and albedo a, all light is 1 / (1 - a); lossless balls vanish. */
  @Test
  void aFurnaceIsEvenlyLit() {
    double[][] furnace = {
      {0, 0, 0, 5, 0.5, 0.5, 0.5, 1, LightPath.MATTE},
      {-0.6, 0, 0, 0.5, 1, 1, 1, 0, LightPath.MIRROR},
      {0.6, 0, 0, 0.5, 1, 1, 1, 0, LightPath.GLASS}
    };
    int side = 32;
    double[] image = new double[3 * side * side];
    new PathTracer(furnace, side).render(image, 0, side);
    assertThat(Arrays.stream(image).average().orElseThrow()).isCloseTo(2, within(0.02));
  }
}

package dev.hunch.examples;

import static dev.hunch.examples.Plain.bits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.examples.FiniteElements.Solution;
import org.junit.jupiter.api.Test;

class FiniteElementsTest {
  @Test
  void runsAheadToTheSolutionOfPlainEjml() {
    Mesh mesh = Mesh.square(0, 48);
    try (Hunch hunch = Hunch.builder().threads(2).build()) {
      Solution solution = FiniteElements.solve(hunch, mesh);

      assertThat(bits(solution.u().data)).isEqualTo(bits(Plain.solve(mesh).data));
      assertThat(FiniteElements.largestError(mesh, solution.u())).isLessThan(0.01);
      assertThat(solution.assembly().speculativeIterations())
          .as(solution.assembly()::explain)
          .isPositive();
      assertThat(solution.product().speculativeIterations())
          .as(solution.product()::explain)
          .isPositive();
    }
  }
}

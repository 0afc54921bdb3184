package dev.hunch.bench.loops.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.input.MatrixFile;
import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.Inputs;
import org.junit.jupiter.api.Test;

class ConjugateGradientTest {
  @Test
  void solvesTheGeneratedSystem() {
    var inputs = new Inputs(0.05, 1, 0, null);
    SparseMatrix a = inputs.bandedMatrix();
    double[] x = solution(inputs);
    double[] product = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int k = a.rowStart()[i]; k < a.rowStart()[i + 1]; k++) {
        product[i] += a.value()[k] * x[a.column()[k]];
      }
    }
    assertThat(product).containsExactly(Inputs.randomVector(x.length), within(1e-9));
  }

  @Test
  void stopsAtAnExactSolution() {
    var two = new SparseMatrix(1, new int[] {0, 1}, new int[] {0}, new double[] {2});
    var inputs = new Inputs(1, 1, 0, new MatrixFile(two, false));
    assertThat(solution(inputs)).containsExactly(Inputs.randomVector(1)[0] / 2);
  }

  private static double[] solution(Inputs inputs) {
    var solver = new ConjugateGradient(inputs).new Solver();
    solver.solve();
    return solver.x;
  }
}

package dev.hunch.bench.workload;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.measure.Output;
import dev.hunch.bench.measure.Team;
import dev.hunch.bench.measure.Version;
import java.lang.foreign.Arena;
import java.util.Optional;

/** {@code y = A x}: a gather with independent rows, where all of Hunch's cost is overhead. */
final class MatrixTimesVector extends SparseWorkload {
  private final double[] vector;

  MatrixTimesVector(Inputs inputs) {
    super(inputs);
    vector = Inputs.randomVector(matrix.columns());
  }

  @Override
  public Version plain() {
    double[] y = new double[matrix.rows()];
    return Version.of(() -> multiply(vector, y, 0, y.length), Output.of(y));
  }

  @Override
  public Optional<Version> handParallel(Team team) {
    double[] y = new double[matrix.rows()];
    Runnable loop = () -> team.forBlocks(y.length, (from, to) -> multiply(vector, y, from, to));
    return Optional.of(Version.of(loop, Output.of(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    // In a solver another loop writes x, so it is a Hunch array too.
    DoubleArray x = DoubleArray.copyOf(arena, vector);
    DoubleArray y = DoubleArray.allocate(arena, matrix.rows());
    return Version.ofHunch(() -> multiply(hunch, x, y), Output.of(y));
  }

  private void multiply(double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      double sum = 0;
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        sum += value[k] * x[column[k]];
      }
      y[i] = sum;
    }
  }

  private Report multiply(Hunch hunch, DoubleArray x, DoubleArray y) {
    return hunch.forRange(
        0,
        matrix.rows(),
        (tx, i) -> {
          double sum = 0;
          for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
            sum += value[k] * x.get(tx, column[k]);
          }
          y.set(tx, i, sum);
        });
  }
}

package dev.hunch.bench.loops.sparse;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.util.Optional;

/**
 * Computes {@code y = A x}, a gather with independent rows. The generated matrix has 1,000,000
 * rows, each with its diagonal and 9 entries in random columns.
 */
public final class MatrixTimesVector extends SparseWorkload {
  private final double[] vector;

  public MatrixTimesVector(Inputs inputs) {
    super(inputs);
    vector = Inputs.randomVector(matrix.columns());
  }

  @Override
  public Version plain() {
    double[] y = new double[matrix.rows()];
    return Version.of(() -> multiply(vector, y, 0, y.length), Output.of(y));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] y = new double[matrix.rows()];
    Runnable loop = () -> pool.forRanges(y.length, (from, to) -> multiply(vector, y, from, to));
    return Optional.of(Version.of(loop, Output.of(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] y = new double[matrix.rows()];
    return Version.ofHunch(
        () -> hunch.forEach(0, y.length, i -> multiplyRow(vector, y, i)), Output.of(y));
  }

  private void multiply(double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      multiplyRow(x, y, i);
    }
  }

  private void multiplyRow(double[] x, double[] y, int i) {
    double sum = 0;
    for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
      sum += value[k] * x[column[k]];
    }
    y[i] = sum;
  }
}

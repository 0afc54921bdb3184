package dev.hunch.bench.loops.sparse;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.util.Optional;

/** {@code y += transpose(A) x}: a scatter, with one addition to a shared cell per entry. */
public final class TransposeTimesVector extends SparseWorkload {
  private final double[] x;

  public TransposeTimesVector(Inputs inputs) {
    super(inputs);
    x = Inputs.randomVector(matrix.rows());
  }

  @Override
  public Version plain() {
    double[] y = new double[matrix.columns()];
    return Version.of(() -> scatter(y, 0, x.length), Output.of(y));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] y = new double[matrix.columns()];
    return Optional.of(Version.of(pool.scatter(x.length, y, this::scatter), Output.of(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] y = new double[matrix.columns()];
    return Version.ofHunch(() -> hunch.forEach(0, x.length, i -> scatterRow(y, i)), Output.of(y));
  }

  private void scatter(double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      scatterRow(y, i);
    }
  }

  private void scatterRow(double[] y, int i) {
    double factor = x[i];
    for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
      y[column[k]] += value[k] * factor;
    }
  }
}

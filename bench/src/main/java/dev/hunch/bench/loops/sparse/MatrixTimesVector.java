package dev.hunch.bench.loops.sparse;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** {@code y = A x}: a gather with independent rows, where all of Hunch's cost is overhead. */
public sealed class MatrixTimesVector extends SparseWorkload permits MatrixTimesVectorAll {
  final double[] vector;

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
  public Optional<Version> handParallel(Team team) {
    double[] y = new double[matrix.rows()];
    Runnable loop = () -> team.forBlocks(y.length, (from, to) -> multiply(vector, y, from, to));
    return Optional.of(Version.of(loop, Output.of(y)));
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    MemorySegment x = arena.allocateFrom(JAVA_DOUBLE, vector);
    MemorySegment y = arena.allocate(JAVA_DOUBLE, matrix.rows());
    return Optional.of(Version.of(() -> multiply(x, y), Output.ofDoubles(y)));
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

  private void multiply(MemorySegment x, MemorySegment y) {
    for (int i = 0, rows = matrix.rows(); i < rows; i++) {
      double sum = 0;
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        sum += value[k] * x.getAtIndex(JAVA_DOUBLE, column[k]);
      }
      y.setAtIndex(JAVA_DOUBLE, i, sum);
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

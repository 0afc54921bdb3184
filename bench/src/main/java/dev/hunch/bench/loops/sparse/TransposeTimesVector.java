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
  public Optional<Version> handParallel(Team team) {
    double[] y = new double[matrix.columns()];
    return Optional.of(Version.of(team.scatter(x.length, y, this::scatter), Output.of(y)));
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    MemorySegment y = arena.allocate(JAVA_DOUBLE, matrix.columns());
    return Optional.of(Version.of(() -> scatter(y), Output.ofDoubles(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray y = DoubleArray.allocate(arena, matrix.columns());
    return Version.ofHunch(() -> scatter(hunch, y), Output.of(y));
  }

  private void scatter(double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      double factor = x[i];
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        y[column[k]] += value[k] * factor;
      }
    }
  }

  private void scatter(MemorySegment y) {
    for (int i = 0; i < x.length; i++) {
      double factor = x[i];
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        int j = column[k];
        y.setAtIndex(JAVA_DOUBLE, j, y.getAtIndex(JAVA_DOUBLE, j) + value[k] * factor);
      }
    }
  }

  private Report scatter(Hunch hunch, DoubleArray y) {
    return hunch.forRange(
        0,
        x.length,
        (tx, i) -> {
          double factor = x[i];
          for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
            y.add(tx, column[k], value[k] * factor);
          }
        });
  }
}

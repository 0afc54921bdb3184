package dev.hunch.bench.loops.sparse;

import dev.hunch.Hunch;
import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.LevelSchedule;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;

/**
 * One Gauss-Seidel sweep for {@code A x = b}. A row does little work, and reads what earlier rows
 * wrote. The hand-parallel version uses a {@link LevelSchedule}.
 */
public final class GaussSeidel extends SparseWorkload {
  /** The entries that a level needs to be worth a fork. */
  private static final long ENTRIES_WORTH_SPLITTING = 10_000;

  private final double[] diagonal;
  private final double[] b;
  private final double[] guess;

  public GaussSeidel(Inputs inputs) {
    super(inputs);
    if (matrix.rows() != matrix.columns()) {
      throw new NotApplicableException("the matrix is not square");
    }
    diagonal = matrix.diagonal();
    for (int i = 0; i < diagonal.length; i++) {
      if (diagonal[i] == 0) {
        throw new NotApplicableException("the diagonal is zero in row " + (i + 1));
      }
    }
    b = Inputs.randomVector(matrix.rows());
    guess = new double[b.length];
    Arrays.fill(guess, 1);
  }

  @Override
  public Version plain() {
    double[] x = guess.clone();
    return Version.of(() -> sweep(x), Output.of(x));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var schedule = new LevelSchedule(levels());
    double[] x = guess.clone();
    ThreadPool.RangeBody rows = arrangedSweep(schedule, x);
    int worthSplitting = (int) (ENTRIES_WORTH_SPLITTING * b.length / value.length);
    return Optional.of(Version.of(() -> schedule.run(pool, worthSplitting, rows), Output.of(x)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] x = guess.clone();
    return Version.ofHunch(() -> hunch.forEach(0, b.length, i -> relaxRow(x, i)), Output.of(x));
  }

  private void sweep(double[] x) {
    for (int i = 0; i < b.length; i++) {
      relaxRow(x, i);
    }
  }

  private void relaxRow(double[] x, int i) {
    double residual = b[i];
    for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
      residual -= value[k] * x[column[k]];
    }
    x[i] += residual / diagonal[i];
  }

  /** A row comes after the earlier rows that it reads, and before the later ones. */
  private int[] levels() {
    int[] level = new int[b.length];
    for (int i = 0; i < b.length; i++) {
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (column[k] < i) {
          level[i] = Math.max(level[i], level[column[k]] + 1);
        }
      }
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (column[k] > i) {
          level[column[k]] = Math.max(level[column[k]], level[i] + 1);
        }
      }
    }
    return level;
  }

  private ThreadPool.RangeBody arrangedSweep(LevelSchedule schedule, double[] x) {
    int[] row = schedule.order();
    SparseMatrix arranged = matrix.withRowsIn(row);
    int[] starts = arranged.rowStart();
    int[] columns = arranged.column();
    double[] values = arranged.value();
    double[] targets = schedule.arrange(b);
    double[] pivots = schedule.arrange(diagonal);
    return (from, to) -> {
      for (int place = from; place < to; place++) {
        double residual = targets[place];
        for (int k = starts[place]; k < starts[place + 1]; k++) {
          residual -= values[k] * x[columns[k]];
        }
        x[row[place]] += residual / pivots[place];
      }
    };
  }
}

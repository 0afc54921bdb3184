package dev.hunch.bench.loops.sparse;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs conjugate gradients for {@code A x = b}, starting from zero. A step is three loops: the
 * product with the matrix, the update of {@code x} and {@code r} with its dot product, and the new
 * direction. The dot product after the first is a plain loop in every version.
 *
 * <p>The generated matrix is a symmetric positive definite band of 5,000 rows and 304,070 entries.
 */
public final class ConjugateGradient implements Workload {
  private static final int STEPS = 100;

  /** A smaller squared residual ends the steps early, before they would divide zero by zero. */
  private static final double SOLVED = 1e-200;

  private final SparseMatrix matrix;
  private final int rows;
  private final double[] b;
  private final double initialSquare;

  public ConjugateGradient(Inputs inputs) {
    matrix = inputs.bandedMatrix();
    if (!matrix.isSymmetric()) {
      throw new NotApplicableException("the matrix is not symmetric");
    }
    rows = matrix.rows();
    double[] diagonal = matrix.diagonal();
    for (int i = 0; i < rows; i++) {
      if (!(diagonal[i] > 0)) {
        throw new NotApplicableException("the diagonal is not positive in row " + (i + 1));
      }
    }
    b = Inputs.randomVector(rows);
    initialSquare = Arrays.stream(b).map(each -> each * each).sum();
  }

  @Override
  public String input() {
    return matrix + ", " + STEPS + " steps";
  }

  @Override
  public Version plain() {
    var solver = new Solver();
    return Version.of(solver::solve, solver.outputs());
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var solver = new Solver();
    return Optional.of(Version.of(() -> solver.solve(pool), solver.outputs()));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var solver = new Solver();
    return Version.ofHunchLoops(reports -> solver.solve(hunch, reports), solver.outputs());
  }

  /** The residual is {@code r}, the direction {@code p}, and {@code q = A p}. */
  final class Solver {
    private final int[] rowStart = matrix.rowStart();
    private final int[] column = matrix.column();
    private final double[] value = matrix.value();
    final double[] x = new double[rows];
    private final double[] r = b.clone();
    private final double[] p = b.clone();
    private final double[] q = new double[rows];

    /** The running sum of {@code r . r}, for a lambda, which cannot add to a local. */
    private double nextSquare;

    Output[] outputs() {
      return new Output[] {Output.of(x), Output.of(r), Output.of(p)};
    }

    void solve() {
      double square = initialSquare;
      for (int step = 0; step < STEPS && square > SOLVED; step++) {
        multiply(0, rows);
        double next = advance(square / curvature(0, rows), 0, rows);
        updateDirection(next / square, 0, rows);
        square = next;
      }
    }

    void solve(Hunch hunch, Consumer<Report> reports) {
      double square = initialSquare;
      for (int step = 0; step < STEPS && square > SOLVED; step++) {
        reports.accept(hunch.forEach(0, rows, i -> multiplyRow(i)));
        double alpha = square / curvature(0, rows);
        nextSquare = 0;
        reports.accept(hunch.forEach(0, rows, i -> nextSquare += advanceRow(alpha, i)));
        double beta = nextSquare / square;
        reports.accept(hunch.forEach(0, rows, i -> updateDirectionRow(beta, i)));
        square = nextSquare;
      }
    }

    /** Each thread writes its own partial sums before a barrier, and all read them after it. */
    void solve(ThreadPool pool) {
      double[] products = new double[pool.threads()];
      double[] squares = new double[pool.threads()];
      pool.inLockstep(
          rows,
          (partition, from, to, barrier) -> {
            double square = initialSquare;
            for (int step = 0; step < STEPS && square > SOLVED; step++) {
              multiply(from, to);
              products[partition] = curvature(from, to);
              barrier.run();
              squares[partition] = advance(square / Arrays.stream(products).sum(), from, to);
              barrier.run();
              double next = Arrays.stream(squares).sum();
              updateDirection(next / square, from, to);
              square = next;
              barrier.run();
            }
          });
    }

    private void multiply(int from, int to) {
      for (int i = from; i < to; i++) {
        multiplyRow(i);
      }
    }

    private void multiplyRow(int i) {
      double sum = 0;
      for (int k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        sum += value[k] * p[column[k]];
      }
      q[i] = sum;
    }

    /** Returns {@code p . q} over these rows. */
    private double curvature(int from, int to) {
      double dot = 0;
      for (int i = from; i < to; i++) {
        dot += p[i] * q[i];
      }
      return dot;
    }

    private double advance(double alpha, int from, int to) {
      double dot = 0;
      for (int i = from; i < to; i++) {
        dot += advanceRow(alpha, i);
      }
      return dot;
    }

    /** Returns the square of the row's new residual. */
    private double advanceRow(double alpha, int i) {
      x[i] += alpha * p[i];
      double residual = r[i] - alpha * q[i];
      r[i] = residual;
      return residual * residual;
    }

    private void updateDirection(double beta, int from, int to) {
      for (int i = from; i < to; i++) {
        updateDirectionRow(beta, i);
      }
    }

    private void updateDirectionRow(double beta, int i) {
      p[i] = r[i] + beta * p[i];
    }
  }
}

package dev.hunch.bench.loops.sparse;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Steps of conjugate gradients towards {@code A x = b}, from zero. A step is three loops: a product
 * with the matrix, and two light ones over vectors. The first two also sum a dot product.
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
    var solver = new OnHeap();
    return solver.version(solver::solve);
  }

  @Override
  public Optional<Version> handParallel(Team team) {
    var solver = new OnHeap();
    return Optional.of(solver.version(() -> solver.solve(team)));
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    var solver = new OnSegments(arena);
    return Optional.of(
        Version.of(
            solver::solve,
            Output.ofDoubles(solver.x),
            Output.ofDoubles(solver.r),
            Output.ofDoubles(solver.p)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var solver = new InHunch(hunch, arena);
    return Version.ofHunchLoops(
        solver::solve, Output.of(solver.x), Output.of(solver.r), Output.of(solver.p));
  }

  double[] solution() {
    var solver = new OnHeap();
    solver.solve();
    return solver.x;
  }

  /** The residual is {@code r}, the direction {@code p}, and {@code q = A p}. */
  private final class OnHeap {
    private final int[] rowStart = matrix.rowStart();
    private final int[] column = matrix.column();
    private final double[] value = matrix.value();
    private final double[] x = new double[rows];
    private final double[] r = b.clone();
    private final double[] p = b.clone();
    private final double[] q = new double[rows];

    Version version(Runnable solve) {
      return Version.of(solve, Output.of(x), Output.of(r), Output.of(p));
    }

    void solve() {
      double square = initialSquare;
      for (int step = 0; step < STEPS && square > SOLVED; step++) {
        double next = advance(square / multiply(0, rows), 0, rows);
        turn(next / square, 0, rows);
        square = next;
      }
    }

    /** Each thread writes its own partial sums before a barrier, and all read them after it. */
    void solve(Team team) {
      double[] products = new double[team.threads()];
      double[] squares = new double[team.threads()];
      team.inLockstep(
          rows,
          (share, from, to, barrier) -> {
            double square = initialSquare;
            for (int step = 0; step < STEPS && square > SOLVED; step++) {
              products[share] = multiply(from, to);
              barrier.run();
              squares[share] = advance(square / Arrays.stream(products).sum(), from, to);
              barrier.run();
              double next = Arrays.stream(squares).sum();
              turn(next / square, from, to);
              square = next;
              barrier.run();
            }
          });
    }

    private double multiply(int from, int to) {
      double dot = 0;
      for (int i = from; i < to; i++) {
        double sum = 0;
        for (int k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
          sum += value[k] * p[column[k]];
        }
        q[i] = sum;
        dot += p[i] * sum;
      }
      return dot;
    }

    private double advance(double alpha, int from, int to) {
      double dot = 0;
      for (int i = from; i < to; i++) {
        x[i] += alpha * p[i];
        double residual = r[i] - alpha * q[i];
        r[i] = residual;
        dot += residual * residual;
      }
      return dot;
    }

    private void turn(double beta, int from, int to) {
      for (int i = from; i < to; i++) {
        p[i] = r[i] + beta * p[i];
      }
    }
  }

  private final class OnSegments {
    private final SegmentMatrix a;
    private final MemorySegment x;
    private final MemorySegment r;
    private final MemorySegment p;
    private final MemorySegment q;

    OnSegments(Arena arena) {
      a = new SegmentMatrix(arena, matrix);
      x = arena.allocate(JAVA_DOUBLE, rows);
      r = arena.allocateFrom(JAVA_DOUBLE, b);
      p = arena.allocateFrom(JAVA_DOUBLE, b);
      q = arena.allocate(JAVA_DOUBLE, rows);
    }

    void solve() {
      double square = initialSquare;
      for (int step = 0; step < STEPS && square > SOLVED; step++) {
        double next = advance(square / multiply());
        turn(next / square);
        square = next;
      }
    }

    private double multiply() {
      double dot = 0;
      for (int i = 0; i < rows; i++) {
        double sum = a.rowTimes(i, p);
        q.setAtIndex(JAVA_DOUBLE, i, sum);
        dot += p.getAtIndex(JAVA_DOUBLE, i) * sum;
      }
      return dot;
    }

    private double advance(double alpha) {
      double dot = 0;
      for (int i = 0; i < rows; i++) {
        x.setAtIndex(
            JAVA_DOUBLE, i, x.getAtIndex(JAVA_DOUBLE, i) + alpha * p.getAtIndex(JAVA_DOUBLE, i));
        double residual = r.getAtIndex(JAVA_DOUBLE, i) - alpha * q.getAtIndex(JAVA_DOUBLE, i);
        r.setAtIndex(JAVA_DOUBLE, i, residual);
        dot += residual * residual;
      }
      return dot;
    }

    private void turn(double beta) {
      for (int i = 0; i < rows; i++) {
        p.setAtIndex(
            JAVA_DOUBLE, i, r.getAtIndex(JAVA_DOUBLE, i) + beta * p.getAtIndex(JAVA_DOUBLE, i));
      }
    }
  }

  private final class InHunch {
    private final Hunch hunch;
    private final HunchMatrix a;
    private final DoubleArray x;
    private final DoubleArray r;
    private final DoubleArray p;
    private final DoubleArray q;
    private final DoubleArray dot;

    InHunch(Hunch hunch, Arena arena) {
      this.hunch = hunch;
      a = new HunchMatrix(arena, matrix);
      x = DoubleArray.allocate(arena, rows);
      r = DoubleArray.copyOf(arena, b);
      p = DoubleArray.copyOf(arena, b);
      q = DoubleArray.allocate(arena, rows);
      dot = DoubleArray.allocate(arena, 1);
    }

    void solve(Consumer<Report> reports) {
      double square = initialSquare;
      for (int step = 0; step < STEPS && square > SOLVED; step++) {
        reports.accept(multiply());
        reports.accept(advance(square / dot.get(0)));
        double next = dot.get(0);
        reports.accept(turn(next / square));
        square = next;
      }
    }

    private Report multiply() {
      dot.set(0, 0);
      return hunch.forRange(
          0,
          rows,
          (tx, i) -> {
            double sum = a.rowTimes(tx, i, p);
            q.set(tx, i, sum);
            dot.add(tx, 0, p.get(tx, i) * sum);
          });
    }

    private Report advance(double alpha) {
      dot.set(0, 0);
      return hunch.forRange(
          0,
          rows,
          (tx, i) -> {
            x.add(tx, i, alpha * p.get(tx, i));
            double residual = r.get(tx, i) - alpha * q.get(tx, i);
            r.set(tx, i, residual);
            dot.add(tx, 0, residual * residual);
          });
    }

    private Report turn(double beta) {
      return hunch.forRange(0, rows, (tx, i) -> p.set(tx, i, r.get(tx, i) + beta * p.get(tx, i)));
    }
  }
}

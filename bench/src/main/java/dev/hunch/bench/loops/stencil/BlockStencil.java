package dev.hunch.bench.loops.stencil;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Sweeps of {@code x += b - A x} with the matrix of bwaves: each cell of a periodic cube has five
 * unknowns, coupled to its own and its six neighbours' by 5 x 5 blocks. An iteration is a cell.
 */
public final class BlockStencil implements Workload {
  private static final int CELLS = 24 * 24 * 24;
  private static final int UNKNOWNS = 5;
  private static final int STENCIL_POINTS = 7;

  /** Even, since the sweeps go from one vector to the other and back. */
  private static final int SWEEPS = 8;

  /** A row's 35 entries differ from the identity's by less than 1 in all, so sweeps converge. */
  private static final double COUPLING = 0.025;

  private final int side;
  private final int cells;

  // The lengths of a line, a plane and the cube, in unknowns.
  private final int line;
  private final int plane;
  private final int volume;

  /** By row, then by column of the block, then by point of the stencil. */
  final double[] blocks;

  final double[] rightSide;

  public BlockStencil(Inputs inputs) {
    side = Math.max(2, (int) Math.round(Math.cbrt(inputs.scaled(CELLS))));
    cells = side * side * side;
    line = side * UNKNOWNS;
    plane = side * line;
    volume = side * plane;
    rightSide = Inputs.randomVector(volume);
    blocks =
        new SplittableRandom(11)
            .doubles((long) volume * UNKNOWNS * STENCIL_POINTS, -COUPLING, COUPLING)
            .toArray();
    for (int row = 0; row < volume; row++) {
      blocks[(row * UNKNOWNS + row % UNKNOWNS) * STENCIL_POINTS] += 1;
    }
  }

  @Override
  public String input() {
    return "%d x %d x %d cells, %d sweeps".formatted(side, side, side, SWEEPS);
  }

  @Override
  public Version plain() {
    double[] x = new double[volume];
    double[] y = new double[volume];
    return Version.of(() -> solve(x, y), Output.of(x), Output.of(y));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] x = new double[volume];
    double[] y = new double[volume];
    ThreadPool.LockstepBody sweeps =
        (_, from, to, barrier) -> {
          for (int done = 0; done < SWEEPS; done += 2) {
            sweep(x, y, from, to);
            barrier.run();
            sweep(y, x, from, to);
            barrier.run();
          }
        };
    return Optional.of(
        Version.of(() -> pool.inLockstep(cells, sweeps), Output.of(x), Output.of(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] x = new double[volume];
    double[] y = new double[volume];
    return Version.ofHunchLoops(
        reports -> {
          for (int done = 0; done < SWEEPS; done += 2) {
            reports.accept(sweep(hunch, x, y));
            reports.accept(sweep(hunch, y, x));
          }
        },
        Output.of(x),
        Output.of(y));
  }

  void solve(double[] x, double[] spare) {
    for (int done = 0; done < SWEEPS; done += 2) {
      sweep(x, spare, 0, cells);
      sweep(spare, x, 0, cells);
    }
  }

  private Report sweep(Hunch hunch, double[] x, double[] next) {
    return hunch.forEach(0, cells, index -> sweepCell(x, next, index));
  }

  private void sweep(double[] x, double[] next, int from, int to) {
    for (int index = from; index < to; index++) {
      sweepCell(x, next, index);
    }
  }

  private void sweepCell(double[] x, double[] next, int index) {
    int cell = index * UNKNOWNS;
    int west = behind(cell, UNKNOWNS, line);
    int east = ahead(cell, UNKNOWNS, line);
    int south = behind(cell, line, plane);
    int north = ahead(cell, line, plane);
    int below = behind(cell, plane, volume);
    int above = ahead(cell, plane, volume);
    for (int row = cell; row < cell + UNKNOWNS; row++) {
      double sum = 0;
      for (int m = 0; m < UNKNOWNS; m++) {
        int k = (row * UNKNOWNS + m) * STENCIL_POINTS;
        sum +=
            blocks[k] * x[cell + m]
                + blocks[k + 1] * x[west + m]
                + blocks[k + 2] * x[east + m]
                + blocks[k + 3] * x[south + m]
                + blocks[k + 4] * x[north + m]
                + blocks[k + 5] * x[below + m]
                + blocks[k + 6] * x[above + m];
      }
      next[row] = x[row] + rightSide[row] - sum;
    }
  }

  /** Steps along an axis that wraps around after {@code period} unknowns. */
  private static int ahead(int cell, int step, int period) {
    return cell % period + step < period ? cell + step : cell + step - period;
  }

  private static int behind(int cell, int step, int period) {
    return cell % period >= step ? cell - step : cell - step + period;
  }
}

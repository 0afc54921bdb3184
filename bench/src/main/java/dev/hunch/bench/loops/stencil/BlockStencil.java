package dev.hunch.bench.loops.stencil;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Sweeps of {@code x += b - A x} with the matrix of bwaves: each cell of a periodic cube has five
 * unknowns, tied to its own and its six neighbours' by 5 x 5 blocks. An iteration is a plane.
 */
public final class BlockStencil implements Workload {
  private static final int CELLS = 24 * 24 * 24;
  private static final int UNKNOWNS = 5;
  private static final int ARMS = 7;

  /** Even, since the sweeps go from one vector to the other and back. */
  private static final int SWEEPS = 8;

  /** A row's 35 entries differ from the identity's by less than 1 in all, so sweeps converge. */
  private static final double COUPLING = 0.025;

  private final int side;

  // The lengths of a line, a plane and the cube, in unknowns.
  private final int line;
  private final int plane;
  private final int volume;

  /** By row, then by column of the block, then by arm of the stencil. */
  final double[] blocks;

  final double[] rightSide;

  public BlockStencil(Inputs inputs) {
    side = Math.max(2, (int) Math.round(Math.cbrt(inputs.scaled(CELLS))));
    line = side * UNKNOWNS;
    plane = side * line;
    volume = side * plane;
    rightSide = Inputs.randomVector(volume);
    blocks =
        new SplittableRandom(11)
            .doubles((long) volume * UNKNOWNS * ARMS, -COUPLING, COUPLING)
            .toArray();
    for (int row = 0; row < volume; row++) {
      blocks[(row * UNKNOWNS + row % UNKNOWNS) * ARMS] += 1;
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
  public Optional<Version> handParallel(Team team) {
    double[] x = new double[volume];
    double[] y = new double[volume];
    Team.Stepper share =
        (_, from, to, barrier) -> {
          for (int done = 0; done < SWEEPS; done += 2) {
            sweep(blocks, rightSide, x, y, from, to);
            barrier.run();
            sweep(blocks, rightSide, y, x, from, to);
            barrier.run();
          }
        };
    return Optional.of(Version.of(() -> team.inLockstep(side, share), Output.of(x), Output.of(y)));
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    MemorySegment a = arena.allocateFrom(JAVA_DOUBLE, blocks);
    MemorySegment b = arena.allocateFrom(JAVA_DOUBLE, rightSide);
    MemorySegment x = arena.allocate(JAVA_DOUBLE, volume);
    MemorySegment y = arena.allocate(JAVA_DOUBLE, volume);
    Runnable solve =
        () -> {
          for (int done = 0; done < SWEEPS; done += 2) {
            sweep(a, b, x, y);
            sweep(a, b, y, x);
          }
        };
    return Optional.of(Version.of(solve, Output.ofDoubles(x), Output.ofDoubles(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray a = DoubleArray.copyOf(arena, blocks);
    DoubleArray b = DoubleArray.copyOf(arena, rightSide);
    DoubleArray x = DoubleArray.allocate(arena, volume);
    DoubleArray y = DoubleArray.allocate(arena, volume);
    return Version.ofHunchLoops(
        reports -> {
          for (int done = 0; done < SWEEPS; done += 2) {
            reports.accept(sweep(hunch, a, b, x, y));
            reports.accept(sweep(hunch, a, b, y, x));
          }
        },
        Output.of(x),
        Output.of(y));
  }

  void solve(double[] x, double[] spare) {
    for (int done = 0; done < SWEEPS; done += 2) {
      sweep(blocks, rightSide, x, spare, 0, side);
      sweep(blocks, rightSide, spare, x, 0, side);
    }
  }

  private void sweep(double[] a, double[] b, double[] x, double[] next, int from, int to) {
    for (int cell = from * plane; cell < to * plane; cell += UNKNOWNS) {
      int west = behind(cell, UNKNOWNS, line);
      int east = ahead(cell, UNKNOWNS, line);
      int south = behind(cell, line, plane);
      int north = ahead(cell, line, plane);
      int below = behind(cell, plane, volume);
      int above = ahead(cell, plane, volume);
      for (int row = cell; row < cell + UNKNOWNS; row++) {
        double sum = 0;
        for (int m = 0; m < UNKNOWNS; m++) {
          int k = (row * UNKNOWNS + m) * ARMS;
          sum +=
              a[k] * x[cell + m]
                  + a[k + 1] * x[west + m]
                  + a[k + 2] * x[east + m]
                  + a[k + 3] * x[south + m]
                  + a[k + 4] * x[north + m]
                  + a[k + 5] * x[below + m]
                  + a[k + 6] * x[above + m];
        }
        next[row] = x[row] + b[row] - sum;
      }
    }
  }

  private void sweep(MemorySegment a, MemorySegment b, MemorySegment x, MemorySegment next) {
    for (int cell = 0; cell < volume; cell += UNKNOWNS) {
      int west = behind(cell, UNKNOWNS, line);
      int east = ahead(cell, UNKNOWNS, line);
      int south = behind(cell, line, plane);
      int north = ahead(cell, line, plane);
      int below = behind(cell, plane, volume);
      int above = ahead(cell, plane, volume);
      for (int row = cell; row < cell + UNKNOWNS; row++) {
        double sum = 0;
        for (int m = 0; m < UNKNOWNS; m++) {
          int k = (row * UNKNOWNS + m) * ARMS;
          sum +=
              a.getAtIndex(JAVA_DOUBLE, k) * x.getAtIndex(JAVA_DOUBLE, cell + m)
                  + a.getAtIndex(JAVA_DOUBLE, k + 1) * x.getAtIndex(JAVA_DOUBLE, west + m)
                  + a.getAtIndex(JAVA_DOUBLE, k + 2) * x.getAtIndex(JAVA_DOUBLE, east + m)
                  + a.getAtIndex(JAVA_DOUBLE, k + 3) * x.getAtIndex(JAVA_DOUBLE, south + m)
                  + a.getAtIndex(JAVA_DOUBLE, k + 4) * x.getAtIndex(JAVA_DOUBLE, north + m)
                  + a.getAtIndex(JAVA_DOUBLE, k + 5) * x.getAtIndex(JAVA_DOUBLE, below + m)
                  + a.getAtIndex(JAVA_DOUBLE, k + 6) * x.getAtIndex(JAVA_DOUBLE, above + m);
        }
        next.setAtIndex(
            JAVA_DOUBLE,
            row,
            x.getAtIndex(JAVA_DOUBLE, row) + b.getAtIndex(JAVA_DOUBLE, row) - sum);
      }
    }
  }

  private Report sweep(Hunch hunch, DoubleArray a, DoubleArray b, DoubleArray x, DoubleArray next) {
    return hunch.forRange(
        0,
        side,
        (tx, z) -> {
          for (int cell = z * plane; cell < (z + 1) * plane; cell += UNKNOWNS) {
            int west = behind(cell, UNKNOWNS, line);
            int east = ahead(cell, UNKNOWNS, line);
            int south = behind(cell, line, plane);
            int north = ahead(cell, line, plane);
            int below = behind(cell, plane, volume);
            int above = ahead(cell, plane, volume);
            for (int row = cell; row < cell + UNKNOWNS; row++) {
              double sum = 0;
              for (int m = 0; m < UNKNOWNS; m++) {
                int k = (row * UNKNOWNS + m) * ARMS;
                sum +=
                    a.get(tx, k) * x.get(tx, cell + m)
                        + a.get(tx, k + 1) * x.get(tx, west + m)
                        + a.get(tx, k + 2) * x.get(tx, east + m)
                        + a.get(tx, k + 3) * x.get(tx, south + m)
                        + a.get(tx, k + 4) * x.get(tx, north + m)
                        + a.get(tx, k + 5) * x.get(tx, below + m)
                        + a.get(tx, k + 6) * x.get(tx, above + m);
              }
              next.set(tx, row, x.get(tx, row) + b.get(tx, row) - sum);
            }
          }
        });
  }

  /** Steps along an axis that wraps around after {@code period} unknowns. */
  private static int ahead(int cell, int step, int period) {
    return cell % period + step < period ? cell + step : cell + step - period;
  }

  private static int behind(int cell, int step, int period) {
    return cell % period >= step ? cell - step : cell - step + period;
  }
}

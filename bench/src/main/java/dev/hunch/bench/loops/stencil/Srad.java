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
import java.util.function.Consumer;

/**
 * Speckle-reducing anisotropic diffusion, with the access pattern of Rodinia's srad, in doubles and
 * on generated data. A step is two loops over the rows: one stores each pixel's four slopes and its
 * conductance, which is low at an edge, and the other diffuses the brightness. A pixel on the
 * border stands in for its missing neighbour.
 */
public final class Srad implements Workload {
  private static final int ROWS = 609;
  static final int COLUMNS = 590;
  private static final int STEPS = 6;
  private static final double RATE = 0.125;

  /** The picture is a chessboard with squares of this width, dark in the first corner. */
  static final int SQUARE = 64;

  private final int rows;
  private final int pixels;
  private final double[] picture;

  public Srad(Inputs inputs) {
    rows = inputs.scaled(ROWS);
    pixels = rows * COLUMNS;
    picture = new SplittableRandom(13).doubles(pixels, 0.8, 1.2).toArray();
    for (int k = 0; k < pixels; k++) {
      picture[k] *= (k / COLUMNS / SQUARE + k % COLUMNS / SQUARE) % 2 == 0 ? 1 : 3;
    }
  }

  @Override
  public String input() {
    return "%,d by %d pixels, %d steps".formatted(rows, COLUMNS, STEPS);
  }

  @Override
  public Version plain() {
    var filter = new Filter();
    return Version.of(filter::run, Output.of(filter.image));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var filter = new Filter();
    return Optional.of(Version.of(() -> filter.run(pool), Output.of(filter.image)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var filter = new Filter();
    return Version.ofHunchLoops(reports -> filter.run(hunch, reports), Output.of(filter.image));
  }

  /** Returns the variance over the squared mean in the first square, where all of it is noise. */
  double speckle(double[] image) {
    int count = Math.min(rows, SQUARE) * SQUARE;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < count; i++) {
      double value = image[i / SQUARE * COLUMNS + i % SQUARE];
      sum += value;
      squares += value * value;
    }
    return count * squares / (sum * sum) - 1;
  }

  /** Yu and Acton's coefficient, from a pixel's value and its slopes; at most 1. */
  private static double conductance(
      double value, double n, double s, double w, double e, double speckle) {
    double gradient = (n * n + s * s + w * w + e * e) / (value * value);
    double laplacian = (n + s + w + e) / value;
    double mean = 1 + laplacian / 4;
    double variation = (gradient / 2 - laplacian * laplacian / 16) / (mean * mean);
    return Math.min(1, 1 / (1 + (variation - speckle) / (speckle * (1 + speckle))));
  }

  private static int stepNorth(int row) {
    return row > 0 ? -COLUMNS : 0;
  }

  private int stepSouth(int row) {
    return row < rows - 1 ? COLUMNS : 0;
  }

  final class Filter {
    final double[] image = picture.clone();
    private final double[] north = new double[pixels];
    private final double[] south = new double[pixels];
    private final double[] west = new double[pixels];
    private final double[] east = new double[pixels];
    private final double[] conductance = new double[pixels];

    void run() {
      for (int step = 0; step < STEPS; step++) {
        computeConductance(speckle(image), 0, rows);
        diffuse(0, rows);
      }
    }

    void run(ThreadPool pool) {
      for (int step = 0; step < STEPS; step++) {
        double speckle = speckle(image);
        pool.forRanges(rows, (from, to) -> computeConductance(speckle, from, to));
        pool.forRanges(rows, this::diffuse);
      }
    }

    void run(Hunch hunch, Consumer<Report> reports) {
      for (int step = 0; step < STEPS; step++) {
        double speckle = speckle(image);
        reports.accept(hunch.forEach(0, rows, row -> computeConductanceRow(speckle, row)));
        reports.accept(hunch.forEach(0, rows, row -> diffuseRow(row)));
      }
    }

    private void computeConductance(double speckle, int from, int to) {
      for (int row = from; row < to; row++) {
        computeConductanceRow(speckle, row);
      }
    }

    private void computeConductanceRow(double speckle, int row) {
      int first = row * COLUMNS;
      int last = first + COLUMNS - 1;
      int up = stepNorth(row);
      int down = stepSouth(row);
      for (int k = first; k <= last; k++) {
        double value = image[k];
        double n = image[k + up] - value;
        double s = image[k + down] - value;
        double w = image[Math.max(first, k - 1)] - value;
        double e = image[Math.min(last, k + 1)] - value;
        north[k] = n;
        south[k] = s;
        west[k] = w;
        east[k] = e;
        conductance[k] = conductance(value, n, s, w, e, speckle);
      }
    }

    private void diffuse(int from, int to) {
      for (int row = from; row < to; row++) {
        diffuseRow(row);
      }
    }

    private void diffuseRow(int row) {
      int first = row * COLUMNS;
      int last = first + COLUMNS - 1;
      int down = stepSouth(row);
      for (int k = first; k <= last; k++) {
        double inflow =
            conductance[k] * (north[k] + west[k])
                + conductance[k + down] * south[k]
                + conductance[Math.min(last, k + 1)] * east[k];
        image[k] += RATE * inflow;
      }
    }
  }
}

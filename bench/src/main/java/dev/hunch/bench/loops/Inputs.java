package dev.hunch.bench.loops;

import dev.hunch.bench.input.InputFile;
import dev.hunch.bench.input.MatrixFile;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.geometry.Distribution;
import dev.hunch.bench.loops.synthetic.EigenParameters;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Supplies the data of the workloads: the user's file, or seeded random data of a chosen scale. */
public final class Inputs {
  /** Relaxation steps per constraint, unless the user says otherwise. */
  public static final int DEFAULT_WORK = 40;

  /** Keeps the longest generated array within Java's limit. */
  private static final int LARGEST_SCALE = 100;

  private static final int MATRIX_ROWS = 1_000_000;
  private static final int ENTRIES_PER_ROW = 10;
  private static final int BANDED_ROWS = 5000;
  private static final int HALF_BAND = 30;
  private static final double DOMINANCE = 0.01;
  private static final int POINTS = 100_000;

  private final double scale;
  private final int work;
  private final double theta;
  private final EigenParameters eigenParameters;
  private final @Nullable InputFile file;
  private @Nullable MatrixFile matrix;

  public Inputs(double scale, int work, double theta, @Nullable InputFile file) {
    this(scale, work, theta, EigenParameters.DEFAULT, file);
  }

  /**
   * Without a {@code file}, data is generated when first needed.
   *
   * @throws IllegalArgumentException for a bad number; the message starts with its name
   */
  public Inputs(
      double scale,
      int work,
      double theta,
      EigenParameters eigenParameters,
      @Nullable InputFile file) {
    if (!(scale > 0 && scale <= LARGEST_SCALE)) {
      throw new IllegalArgumentException(
          "scale must be above 0 and at most " + LARGEST_SCALE + ", not " + scale);
    }
    if (work < 1) {
      throw new IllegalArgumentException("work must be at least 1, not " + work);
    }
    if (!(theta >= 0 && theta <= 1)) {
      throw new IllegalArgumentException(
          "theta must be from 0 to 1, such as 0.03 for 3%, not " + theta);
    }
    this.scale = scale;
    this.work = work;
    this.theta = theta;
    this.eigenParameters = eigenParameters;
    this.file = file;
    matrix = file instanceof MatrixFile given ? given : null;
  }

  public Source source() {
    return switch (file) {
      case null -> Source.GENERATED;
      case MatrixFile _ -> Source.MATRIX;
      case Points _ -> Source.POINTS;
    };
  }

  /** Multiplies a default size by the scale. The result is at least 2. */
  public int scaled(int size) {
    return Math.max(2, (int) Math.round(size * scale));
  }

  public int work() {
    return work;
  }

  public double theta() {
    return theta;
  }

  public EigenParameters eigenParameters() {
    return eigenParameters;
  }

  /** Returns the file's points in a seeded random order, or at least three generated ones. */
  Points points() {
    return file instanceof Points given
        ? given.shuffled()
        : Distribution.SQUARE.draw(Math.max(3, scaled(POINTS)));
  }

  public SparseMatrix matrix() {
    if (matrix == null) {
      matrix = new MatrixFile(randomMatrix(scaled(MATRIX_ROWS)), false);
    }
    if (matrix.complex()) {
      throw new NotApplicableException("the matrix is complex");
    }
    if (matrix.realPart().rows() == 0 || matrix.realPart().columns() == 0) {
      throw new NotApplicableException("the matrix is empty");
    }
    return matrix.realPart();
  }

  /** Returns the file's matrix, or else a small banded one that is symmetric positive definite. */
  public SparseMatrix bandedMatrix() {
    return file instanceof MatrixFile ? matrix() : randomBand(scaled(BANDED_ROWS));
  }

  /** Returns numbers between -1 and 1, the same on every call. */
  public static double[] randomVector(int length) {
    return new SplittableRandom(1).doubles(length, -1, 1).toArray();
  }

  /** Each row has a dominant diagonal, and its other entries in uniformly random columns. */
  private static SparseMatrix randomMatrix(int rows) {
    var random = new SplittableRandom(2);
    int[] rowStart = new int[rows + 1];
    Arrays.setAll(rowStart, row -> row * ENTRIES_PER_ROW);
    int[] column = new int[rowStart[rows]];
    double[] value = new double[column.length];
    for (int row = 0; row < rows; row++) {
      column[rowStart[row]] = row;
      for (int k = rowStart[row] + 1; k < rowStart[row + 1]; k++) {
        column[k] = otherThan(row, rows, random);
      }
      Arrays.sort(column, rowStart[row], rowStart[row + 1]);
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        value[k] = column[k] == row ? ENTRIES_PER_ROW : random.nextDouble(-1, 1);
      }
    }
    return new SparseMatrix(rows, rowStart, column, value);
  }

  /**
   * Returns the stiffness matrix of random springs between nearby rows. The diagonal barely
   * dominates, so solvers need many steps.
   */
  private static SparseMatrix randomBand(int rows) {
    double[] springs = new SplittableRandom(13).doubles((long) rows * HALF_BAND).toArray();
    int[] rowStart = new int[rows + 1];
    int[] column = new int[rows * (2 * HALF_BAND + 1)];
    double[] value = new double[column.length];
    int k = 0;
    for (int row = 0; row < rows; row++) {
      int first = Math.max(0, row - HALF_BAND);
      int diagonal = k + row - first;
      value[diagonal] = DOMINANCE;
      for (int other = first; other < Math.min(rows, row + HALF_BAND + 1); other++, k++) {
        column[k] = other;
        if (other != row) {
          value[k] = -springs[Math.min(row, other) * HALF_BAND + Math.abs(row - other) - 1];
          value[diagonal] -= value[k];
        }
      }
      rowStart[row + 1] = k;
    }
    return new SparseMatrix(rows, rowStart, Arrays.copyOf(column, k), Arrays.copyOf(value, k));
  }

  /** Draws uniformly from the indices below {@code bound}, except {@code index}. */
  public static int otherThan(int index, int bound, SplittableRandom random) {
    return (index + random.nextInt(1, bound)) % bound;
  }
}

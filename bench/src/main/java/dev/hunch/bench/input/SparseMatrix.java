package dev.hunch.bench.input;

import java.util.Arrays;

/**
 * A matrix in compressed sparse rows. The arrays are shared, and never written once the matrix is
 * built. A cell may have several entries, which add up.
 */
public final class SparseMatrix {
  private final int columns;
  private final int[] rowStart;
  private final int[] column;
  private final double[] value;

  /** Row {@code i} has the entries from {@code rowStart[i]} up to {@code rowStart[i + 1]}. */
  public SparseMatrix(int columns, int[] rowStart, int[] column, double[] value) {
    this.columns = columns;
    this.rowStart = rowStart;
    this.column = column;
    this.value = value;
  }

  public int rows() {
    return rowStart.length - 1;
  }

  public int columns() {
    return columns;
  }

  public int entries() {
    return value.length;
  }

  public int[] rowStart() {
    return rowStart;
  }

  public int[] column() {
    return column;
  }

  public double[] value() {
    return value;
  }

  /** Returns a new array with the diagonal's cell in each row. */
  public double[] diagonal() {
    double[] diagonal = new double[rows()];
    for (int i = 0; i < diagonal.length; i++) {
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (column[k] == i) {
          diagonal[i] += value[k];
        }
      }
    }
    return diagonal;
  }

  /** Whether each cell, with its entries added up, equals its mirror image. */
  public boolean isSymmetric() {
    if (rows() != columns) {
      return false;
    }
    SparseMatrix mirror = transpose();
    double[] row = new double[columns];
    double[] mirrored = new double[columns];
    for (int i = 0; i < columns; i++) {
      addRow(i, row);
      mirror.addRow(i, mirrored);
      // A cell with no entry in this row is compared from its mirror image's row.
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (row[column[k]] != mirrored[column[k]]) {
          return false;
        }
      }
      clearRow(i, row);
      mirror.clearRow(i, mirrored);
    }
    return true;
  }

  /** Returns a copy whose row {@code i} is row {@code order[i]}, for a permutation of the rows. */
  public SparseMatrix withRowsIn(int[] order) {
    var copy =
        new SparseMatrix(
            columns, new int[rowStart.length], new int[entries()], new double[entries()]);
    for (int i = 0; i < order.length; i++) {
      int from = rowStart[order[i]];
      int length = rowStart[order[i] + 1] - from;
      System.arraycopy(column, from, copy.column, copy.rowStart[i], length);
      System.arraycopy(value, from, copy.value, copy.rowStart[i], length);
      copy.rowStart[i + 1] = copy.rowStart[i] + length;
    }
    return copy;
  }

  @Override
  public String toString() {
    return "%,d x %,d, %,d entries".formatted(rows(), columns, entries());
  }

  private SparseMatrix transpose() {
    var builder = new Builder(columns, rows(), entries());
    for (int i = 0; i < rows(); i++) {
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        builder.add(column[k], i, value[k]);
      }
    }
    return builder.build();
  }

  private void addRow(int row, double[] dense) {
    for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
      dense[column[k]] += value[k];
    }
  }

  private void clearRow(int row, double[] dense) {
    for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
      dense[column[k]] = 0;
    }
  }

  /** Takes entries in any order, and keeps that order within each row. */
  static final class Builder {
    private static final int FIRST_CAPACITY = 1024;

    private final int rows;
    private final int columns;
    private final int mostEntries;
    private int[] entryRow = {};
    private int[] entryColumn = {};
    private double[] entryValue = {};
    private int entries;

    Builder(int rows, int columns, int mostEntries) {
      this.rows = rows;
      this.columns = columns;
      this.mostEntries = mostEntries;
    }

    void add(int row, int column, double value) {
      if (entries == entryValue.length) {
        int capacity = (int) Math.min(mostEntries, 2L * entries + FIRST_CAPACITY);
        entryRow = Arrays.copyOf(entryRow, capacity);
        entryColumn = Arrays.copyOf(entryColumn, capacity);
        entryValue = Arrays.copyOf(entryValue, capacity);
      }
      entryRow[entries] = row;
      entryColumn[entries] = column;
      entryValue[entries++] = value;
    }

    SparseMatrix build() {
      int[] rowStart = new int[rows + 1];
      for (int e = 0; e < entries; e++) {
        rowStart[entryRow[e] + 1]++;
      }
      for (int i = 0; i < rows; i++) {
        rowStart[i + 1] += rowStart[i];
      }
      int[] nextFree = rowStart.clone();
      int[] column = new int[entries];
      double[] value = new double[entries];
      for (int e = 0; e < entries; e++) {
        int k = nextFree[entryRow[e]]++;
        column[k] = entryColumn[e];
        value[k] = entryValue[e];
      }
      return new SparseMatrix(columns, rowStart, column, value);
    }
  }
}

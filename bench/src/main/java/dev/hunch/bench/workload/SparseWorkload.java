package dev.hunch.bench.workload;

import dev.hunch.bench.io.SparseMatrix;
import dev.hunch.bench.measure.Workload;

/** A loop over the rows of a sparse matrix, which it only reads. */
abstract class SparseWorkload implements Workload {
  final SparseMatrix matrix;
  final int[] rowStart;
  final int[] column;
  final double[] value;

  SparseWorkload(Inputs inputs) {
    matrix = inputs.matrix();
    rowStart = matrix.rowStart();
    column = matrix.column();
    value = matrix.value();
  }

  @Override
  public final String input() {
    return matrix.toString();
  }
}

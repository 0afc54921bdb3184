package dev.hunch.bench.loops.sparse;

import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Workload;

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

package dev.hunch.bench.loops.sparse;

import dev.hunch.DoubleArray;
import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.bench.input.SparseMatrix;
import java.lang.foreign.Arena;

/** A {@link SparseMatrix} in Hunch arrays. */
final class HunchMatrix {
  private final IntArray rowStart;
  private final IntArray column;
  private final DoubleArray value;

  HunchMatrix(Arena arena, SparseMatrix matrix) {
    rowStart = IntArray.copyOf(arena, matrix.rowStart());
    column = IntArray.copyOf(arena, matrix.column());
    value = DoubleArray.copyOf(arena, matrix.value());
  }

  double rowTimes(Tx tx, int row, DoubleArray x) {
    double sum = 0;
    for (int k = rowStart.get(tx, row), end = rowStart.get(tx, row + 1); k < end; k++) {
      sum += value.get(tx, k) * x.get(tx, column.get(tx, k));
    }
    return sum;
  }
}

package dev.hunch.bench.loops.sparse;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.bench.input.SparseMatrix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A {@link SparseMatrix} in off-heap segments. */
final class SegmentMatrix {
  private final MemorySegment rowStart;
  private final MemorySegment column;
  private final MemorySegment value;

  SegmentMatrix(Arena arena, SparseMatrix matrix) {
    rowStart = arena.allocateFrom(JAVA_INT, matrix.rowStart());
    column = arena.allocateFrom(JAVA_INT, matrix.column());
    value = arena.allocateFrom(JAVA_DOUBLE, matrix.value());
  }

  double rowTimes(int row, MemorySegment x) {
    double sum = 0;
    int end = rowStart.getAtIndex(JAVA_INT, row + 1);
    for (int k = rowStart.getAtIndex(JAVA_INT, row); k < end; k++) {
      sum +=
          value.getAtIndex(JAVA_DOUBLE, k)
              * x.getAtIndex(JAVA_DOUBLE, column.getAtIndex(JAVA_INT, k));
    }
    return sum;
  }
}

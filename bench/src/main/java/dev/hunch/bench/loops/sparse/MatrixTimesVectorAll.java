package dev.hunch.bench.loops.sparse;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.Hunch;
import dev.hunch.bench.input.SparseMatrix;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** {@link MatrixTimesVector} with the matrix and both vectors off-heap, in every version. */
public final class MatrixTimesVectorAll implements Workload {
  private final Arena memory = Arena.ofAuto();
  private final String input;
  private final int rows;
  private final MemorySegment rowStart;
  private final MemorySegment column;
  private final MemorySegment value;
  private final MemorySegment x;

  public MatrixTimesVectorAll(Inputs inputs) {
    SparseMatrix matrix = inputs.matrix();
    input = matrix.toString();
    rows = matrix.rows();
    rowStart = memory.allocateFrom(JAVA_INT, matrix.rowStart());
    column = memory.allocateFrom(JAVA_INT, matrix.column());
    value = memory.allocateFrom(JAVA_DOUBLE, matrix.value());
    x = memory.allocateFrom(JAVA_DOUBLE, Inputs.randomVector(matrix.columns()));
  }

  @Override
  public String input() {
    return input;
  }

  @Override
  public Version plain() {
    MemorySegment y = memory.allocate(JAVA_DOUBLE, rows);
    return Version.of(() -> multiply(y, 0, rows), Output.ofDoubles(y));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    MemorySegment y = memory.allocate(JAVA_DOUBLE, rows);
    Runnable loop = () -> pool.forRanges(rows, (from, to) -> multiply(y, from, to));
    return Optional.of(Version.of(loop, Output.ofDoubles(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    MemorySegment y = memory.allocate(JAVA_DOUBLE, rows);
    return Version.ofHunch(
        () -> hunch.forEach(0, rows, i -> multiplyRow(y, i)), Output.ofDoubles(y));
  }

  private void multiply(MemorySegment y, int from, int to) {
    for (int i = from; i < to; i++) {
      multiplyRow(y, i);
    }
  }

  private void multiplyRow(MemorySegment y, int i) {
    double sum = 0;
    int end = rowStart.getAtIndex(JAVA_INT, i + 1);
    for (int k = rowStart.getAtIndex(JAVA_INT, i); k < end; k++) {
      sum +=
          value.getAtIndex(JAVA_DOUBLE, k)
              * x.getAtIndex(JAVA_DOUBLE, column.getAtIndex(JAVA_INT, k));
    }
    y.setAtIndex(JAVA_DOUBLE, i, sum);
  }
}

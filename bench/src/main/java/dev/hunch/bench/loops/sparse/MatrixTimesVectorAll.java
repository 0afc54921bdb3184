package dev.hunch.bench.loops.sparse;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** {@link MatrixTimesVector} with the matrix in Hunch arrays too. */
public final class MatrixTimesVectorAll extends MatrixTimesVector {
  public MatrixTimesVectorAll(Inputs inputs) {
    super(inputs);
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    int rows = matrix.rows();
    var a = new SegmentMatrix(arena, matrix);
    MemorySegment x = arena.allocateFrom(JAVA_DOUBLE, vector);
    MemorySegment y = arena.allocate(JAVA_DOUBLE, rows);
    Runnable loop =
        () -> {
          for (int i = 0; i < rows; i++) {
            y.setAtIndex(JAVA_DOUBLE, i, a.rowTimes(i, x));
          }
        };
    return Optional.of(Version.of(loop, Output.ofDoubles(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var a = new HunchMatrix(arena, matrix);
    DoubleArray x = DoubleArray.copyOf(arena, vector);
    DoubleArray y = DoubleArray.allocate(arena, matrix.rows());
    return Version.ofHunch(
        () -> hunch.forRange(0, matrix.rows(), (tx, i) -> y.set(tx, i, a.rowTimes(tx, i, x))),
        Output.of(y));
  }
}

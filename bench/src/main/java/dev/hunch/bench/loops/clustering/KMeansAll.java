package dev.hunch.bench.loops.clustering;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Tx;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** {@link KMeans} with the points and the centres in Hunch arrays too. */
public final class KMeansAll extends KMeans {
  public KMeansAll(Inputs inputs) {
    super(inputs);
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    MemorySegment data = arena.allocateFrom(JAVA_DOUBLE, coordinates);
    MemorySegment means = arena.allocateFrom(JAVA_DOUBLE, centres);
    MemorySegment cluster = arena.allocate(JAVA_INT, points);
    MemorySegment sums = arena.allocate(JAVA_DOUBLE, centres.length);
    MemorySegment sizes = arena.allocate(JAVA_INT, CLUSTERS);
    Runnable loop =
        () -> {
          for (int p = 0; p < points; p++) {
            int point = p * DIMENSIONS;
            int nearest = nearest(data, point, means);
            cluster.setAtIndex(JAVA_INT, p, nearest);
            sizes.setAtIndex(JAVA_INT, nearest, sizes.getAtIndex(JAVA_INT, nearest) + 1);
            for (int d = 0; d < DIMENSIONS; d++) {
              int cell = nearest * DIMENSIONS + d;
              sums.setAtIndex(
                  JAVA_DOUBLE,
                  cell,
                  sums.getAtIndex(JAVA_DOUBLE, cell) + data.getAtIndex(JAVA_DOUBLE, point + d));
            }
          }
        };
    return Optional.of(
        Version.of(loop, Output.ofInts(cluster), Output.ofDoubles(sums), Output.ofInts(sizes)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray data = DoubleArray.copyOf(arena, coordinates);
    DoubleArray means = DoubleArray.copyOf(arena, centres);
    IntArray cluster = IntArray.allocate(arena, points);
    DoubleArray sums = DoubleArray.allocate(arena, centres.length);
    IntArray sizes = IntArray.allocate(arena, CLUSTERS);
    return Version.ofHunch(
        () ->
            hunch.forRange(
                0,
                points,
                (tx, p) -> {
                  int point = p * DIMENSIONS;
                  int nearest = nearest(tx, data, point, means);
                  cluster.set(tx, p, nearest);
                  sizes.add(tx, nearest, 1);
                  for (int d = 0; d < DIMENSIONS; d++) {
                    sums.add(tx, nearest * DIMENSIONS + d, data.get(tx, point + d));
                  }
                }),
        Output.of(cluster),
        Output.of(sums),
        Output.of(sizes));
  }

  private static int nearest(MemorySegment data, int point, MemorySegment means) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < CLUSTERS; c++) {
      int centre = c * DIMENSIONS;
      double squared = 0;
      for (int d = 0; d < DIMENSIONS; d++) {
        double gap =
            data.getAtIndex(JAVA_DOUBLE, point + d) - means.getAtIndex(JAVA_DOUBLE, centre + d);
        squared += gap * gap;
      }
      if (squared < least) {
        least = squared;
        nearest = c;
      }
    }
    return nearest;
  }

  private static int nearest(Tx tx, DoubleArray data, int point, DoubleArray means) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < CLUSTERS; c++) {
      int centre = c * DIMENSIONS;
      double squared = 0;
      for (int d = 0; d < DIMENSIONS; d++) {
        double gap = data.get(tx, point + d) - means.get(tx, centre + d);
        squared += gap * gap;
      }
      if (squared < least) {
        least = squared;
        nearest = c;
      }
    }
    return nearest;
  }
}

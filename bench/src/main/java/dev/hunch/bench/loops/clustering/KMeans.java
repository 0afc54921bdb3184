package dev.hunch.bench.loops.clustering;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * One step of Lloyd's algorithm: each point joins its nearest centre and adds to that one's sum.
 */
public final class KMeans implements Workload {
  private static final int POINTS = 100_000;
  private static final int DIMENSIONS = 16;
  private static final int CLUSTERS = 32;

  private final int points;
  private final double[] coordinates;
  private final double[] centres = Inputs.randomVector(CLUSTERS * DIMENSIONS);

  public KMeans(Inputs inputs) {
    points = inputs.scaled(POINTS);
    coordinates = new double[points * DIMENSIONS];
    var random = new SplittableRandom(3);
    for (int p = 0; p < points; p++) {
      int origin = random.nextInt(CLUSTERS);
      for (int d = 0; d < DIMENSIONS; d++) {
        coordinates[p * DIMENSIONS + d] =
            random.nextGaussian(centres[origin * DIMENSIONS + d], 0.5);
      }
    }
  }

  @Override
  public String input() {
    return "%,d points, %d dimensions, %d clusters".formatted(points, DIMENSIONS, CLUSTERS);
  }

  @Override
  public Version plain() {
    var result = new Assignment(new int[points]);
    return Version.of(() -> assign(result, 0, points), result.outputs());
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var result = new Assignment(new int[points]);
    return Optional.of(Version.of(() -> assign(pool, result), result.outputs()));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var result = new Assignment(new int[points]);
    return Version.ofHunch(
        () -> hunch.forEach(0, points, p -> assignPoint(result, p)), result.outputs());
  }

  private void assign(Assignment result, int from, int to) {
    for (int p = from; p < to; p++) {
      assignPoint(result, p);
    }
  }

  private void assign(ThreadPool pool, Assignment result) {
    pool.forRanges(
        points,
        (from, to) -> {
          var own = new Assignment(result.cluster);
          assign(own, from, to);
          synchronized (this) {
            Arrays.setAll(result.sums, i -> result.sums[i] + own.sums[i]);
            Arrays.setAll(result.sizes, i -> result.sizes[i] + own.sizes[i]);
          }
        });
  }

  private void assignPoint(Assignment result, int p) {
    int nearest = nearestCentre(p);
    result.cluster[p] = nearest;
    result.sizes[nearest]++;
    for (int d = 0; d < DIMENSIONS; d++) {
      result.sums[nearest * DIMENSIONS + d] += coordinates[p * DIMENSIONS + d];
    }
  }

  private int nearestCentre(int point) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < CLUSTERS; c++) {
      double squared = 0;
      for (int d = 0; d < DIMENSIONS; d++) {
        double gap = coordinates[point * DIMENSIONS + d] - centres[c * DIMENSIONS + d];
        squared += gap * gap;
      }
      if (squared < least) {
        least = squared;
        nearest = c;
      }
    }
    return nearest;
  }

  /** Each point's cluster, and each cluster's sum of coordinates and number of points. */
  private static final class Assignment {
    final int[] cluster;
    final double[] sums = new double[CLUSTERS * DIMENSIONS];
    final int[] sizes = new int[CLUSTERS];

    Assignment(int[] cluster) {
      this.cluster = cluster;
    }

    Output[] outputs() {
      return new Output[] {Output.of(cluster), Output.of(sums), Output.of(sizes)};
    }
  }
}

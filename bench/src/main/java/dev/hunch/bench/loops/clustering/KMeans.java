package dev.hunch.bench.loops.clustering;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * One step of Lloyd's algorithm: each point joins its nearest centre and adds to that one's sum.
 */
public sealed class KMeans implements Workload permits KMeansAll {
  private static final int POINTS = 100_000;
  static final int DIMENSIONS = 16;
  static final int CLUSTERS = 32;

  final int points;
  final double[] coordinates;
  final double[] centres = Inputs.randomVector(CLUSTERS * DIMENSIONS);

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
    return onHeap(this::assign);
  }

  @Override
  public Optional<Version> handParallel(Team team) {
    return Optional.of(onHeap((cluster, sums, sizes) -> assign(team, cluster, sums, sizes)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    IntArray cluster = IntArray.allocate(arena, points);
    DoubleArray sums = DoubleArray.allocate(arena, centres.length);
    IntArray sizes = IntArray.allocate(arena, CLUSTERS);
    return Version.ofHunch(
        () -> assign(hunch, cluster, sums, sizes),
        Output.of(cluster),
        Output.of(sums),
        Output.of(sizes));
  }

  private interface HeapStep {
    void run(int[] cluster, double[] sums, int[] sizes);
  }

  private Version onHeap(HeapStep step) {
    int[] cluster = new int[points];
    double[] sums = new double[centres.length];
    int[] sizes = new int[CLUSTERS];
    return Version.of(
        () -> step.run(cluster, sums, sizes),
        Output.of(cluster),
        Output.of(sums),
        Output.of(sizes));
  }

  private void assign(int[] cluster, double[] sums, int[] sizes) {
    assign(cluster, sums, sizes, 0, points);
  }

  private void assign(int[] cluster, double[] sums, int[] sizes, int from, int to) {
    for (int p = from; p < to; p++) {
      int nearest = nearestCentre(p);
      cluster[p] = nearest;
      sizes[nearest]++;
      for (int d = 0; d < DIMENSIONS; d++) {
        sums[nearest * DIMENSIONS + d] += coordinates[p * DIMENSIONS + d];
      }
    }
  }

  private void assign(Team team, int[] cluster, double[] sums, int[] sizes) {
    team.forBlocks(
        points,
        (from, to) -> {
          double[] ownSums = new double[sums.length];
          int[] ownSizes = new int[sizes.length];
          assign(cluster, ownSums, ownSizes, from, to);
          synchronized (this) {
            Arrays.setAll(sums, i -> sums[i] + ownSums[i]);
            Arrays.setAll(sizes, i -> sizes[i] + ownSizes[i]);
          }
        });
  }

  private Report assign(Hunch hunch, IntArray cluster, DoubleArray sums, IntArray sizes) {
    return hunch.forRange(
        0,
        points,
        (tx, p) -> {
          int nearest = nearestCentre(p);
          cluster.set(tx, p, nearest);
          sizes.add(tx, nearest, 1);
          for (int d = 0; d < DIMENSIONS; d++) {
            sums.add(tx, nearest * DIMENSIONS + d, coordinates[p * DIMENSIONS + d]);
          }
        });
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
}

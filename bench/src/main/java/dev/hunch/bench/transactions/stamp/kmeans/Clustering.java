package dev.hunch.bench.transactions.stamp.kmeans;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.random.MersenneTwister;

/**
 * The state of Lloyd's algorithm, and the steps that both versions share. A pass assigns every
 * point and adds it to its cluster's row of sums: the features, and then the number of members.
 * Sums are doubles, so that the order of adding hardly ever changes a centre or the work done.
 *
 * <p>A point's membership is written by the thread that owns the point, and all else by one thread
 * between passes; the threads' waits around a pass order both.
 */
final class Clustering {
  static final int MOST_PASSES = 500;

  /** With STAMP's generator and seed, the first centres are STAMP's. */
  private static final int SEED = 7;

  private static final int DOUBLES_PER_LINE = 8;

  final float[][] points;
  final double threshold;
  final int[] membership;
  final int rowLength;

  /** The first centres, and those after each pass. */
  final List<float[][]> history = new ArrayList<>();

  /** The points that changed cluster in the last pass. */
  int moved;

  /** The members counted, over all clusters and passes. */
  long counted;

  private float[][] centres;

  Clustering(float[][] points, int clusters, double threshold) {
    this.points = points;
    this.threshold = threshold;
    rowLength = rowLength(points[0].length);
    membership = new int[points.length];
    Arrays.fill(membership, -1);
    var random = new MersenneTwister(SEED);
    centres = new float[clusters][];
    Arrays.setAll(
        centres, _ -> points[Integer.remainderUnsigned(random.nextInt(), points.length)].clone());
    history.add(centres);
  }

  /** Rows fill whole cache lines, so that two clusters share none. */
  static int rowLength(int features) {
    return Math.ceilDiv(features + 1, DOUBLES_PER_LINE) * DOUBLES_PER_LINE;
  }

  static int nearest(float[] point, float[][] centres) {
    int nearest = 0;
    float least = Float.POSITIVE_INFINITY;
    for (int cluster = 0; cluster < centres.length; cluster++) {
      float distance = squaredDistance(point, centres[cluster]);
      if (distance < least) {
        least = distance;
        nearest = cluster;
      }
    }
    return nearest;
  }

  static float squaredDistance(float[] point, float[] centre) {
    float sum = 0;
    for (int f = 0; f < point.length; f++) {
      float difference = point[f] - centre[f];
      sum += difference * difference;
    }
    return sum;
  }

  double[] newSums() {
    return new double[centres.length * rowLength];
  }

  /** Puts a point in the cluster of its nearest centre, and says whether that is a change. */
  boolean assign(int point) {
    int before = membership[point];
    membership[point] = nearest(points[point], centres);
    return membership[point] != before;
  }

  /** Moves each centre to the mean of its members. One without members stays. */
  void endPass(double[] sums, int movedPoints) {
    int features = points[0].length;
    centres = centres.clone();
    for (int cluster = 0; cluster < centres.length; cluster++) {
      int row = cluster * rowLength;
      double members = sums[row + features];
      counted += (long) members;
      if (members > 0) {
        centres[cluster] = new float[features];
        for (int f = 0; f < features; f++) {
          centres[cluster][f] = (float) (sums[row + f] / members);
        }
      }
    }
    history.add(centres);
    moved = movedPoints;
  }

  int passes() {
    return history.size() - 1;
  }

  boolean isSettled() {
    return passes() > 0 && (moved <= threshold * points.length || passes() == MOST_PASSES);
  }
}

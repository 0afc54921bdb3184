package dev.hunch.bench.transactions.stamp.kmeans;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.util.List;

/** Checks a clustering, by working out its last pass again from the centres before it. */
final class ClusteringCheck {
  /** Of the mean magnitude of what was added: a few roundings of a float. */
  private static final double TOLERANCE = 1e-6;

  private ClusteringCheck() {}

  static String check(Clustering clustering) {
    float[][] points = clustering.points;
    if (!clustering.isSettled()) {
      throw new WrongAnswerException("the clusters have not settled");
    }
    if (clustering.counted != (long) clustering.passes() * points.length) {
      throw new WrongAnswerException("a pass did not count every point once");
    }
    checkMembership(clustering);
    float[][] centres = clustering.history.getLast();
    checkMeans(clustering, centres);
    double error = 0;
    for (int p = 0; p < points.length; p++) {
      error += Clustering.squaredDistance(points[p], centres[clustering.membership[p]]);
    }
    return "%d clusters after %d passes, mean squared distance %.4g"
        .formatted(centres.length, clustering.passes(), error / points.length);
  }

  private static void checkMembership(Clustering clustering) {
    List<float[][]> newestFirst = clustering.history.reversed();
    int moved = 0;
    for (int p = 0; p < clustering.points.length; p++) {
      float[] point = clustering.points[p];
      int cluster = clustering.membership[p];
      if (cluster != Clustering.nearest(point, newestFirst.get(1))) {
        throw new WrongAnswerException("point " + p + " is not with its nearest centre");
      }
      if (clustering.passes() == 1 || cluster != Clustering.nearest(point, newestFirst.get(2))) {
        moved++;
      }
    }
    if (moved != clustering.moved) {
      throw new WrongAnswerException(moved + " points moved, not " + clustering.moved);
    }
  }

  private static void checkMeans(Clustering clustering, float[][] centres) {
    int features = centres[0].length;
    int[] members = new int[centres.length];
    double[][] sums = new double[centres.length][features];
    double[][] magnitudes = new double[centres.length][features];
    for (int p = 0; p < clustering.points.length; p++) {
      int cluster = clustering.membership[p];
      members[cluster]++;
      for (int f = 0; f < features; f++) {
        sums[cluster][f] += clustering.points[p][f];
        magnitudes[cluster][f] += Math.abs(clustering.points[p][f]) + Float.MIN_NORMAL;
      }
    }
    for (int cluster = 0; cluster < centres.length; cluster++) {
      for (int f = 0; f < features; f++) {
        double gap = Math.abs((double) centres[cluster][f] * members[cluster] - sums[cluster][f]);
        if (!(gap <= TOLERANCE * magnitudes[cluster][f])) {
          throw new WrongAnswerException("centre " + cluster + " is not the mean of its points");
        }
      }
    }
  }
}

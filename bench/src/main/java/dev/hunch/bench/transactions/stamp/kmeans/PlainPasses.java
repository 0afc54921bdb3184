package dev.hunch.bench.transactions.stamp.kmeans;

import java.util.Arrays;

/** The sequential version. */
final class PlainPasses {
  private PlainPasses() {}

  static void converge(Clustering clustering) {
    double[] sums = clustering.newSums();
    while (!clustering.isSettled()) {
      Arrays.fill(sums, 0);
      clustering.endPass(sums, pass(clustering, sums));
    }
  }

  private static int pass(Clustering clustering, double[] sums) {
    int moved = 0;
    for (int p = 0; p < clustering.points.length; p++) {
      moved += clustering.assign(p) ? 1 : 0;
      float[] point = clustering.points[p];
      int row = clustering.membership[p] * clustering.rowLength;
      for (int f = 0; f < point.length; f++) {
        sums[row + f] += point[f];
      }
      sums[row + point.length]++;
    }
    return moved;
  }
}

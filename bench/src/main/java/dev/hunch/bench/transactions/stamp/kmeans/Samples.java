package dev.hunch.bench.transactions.stamp.kmeans;

import dev.hunch.bench.cli.Bounds;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Makes points, and prepares them for clustering. */
final class Samples {
  private static final long SEED = 1;
  private static final int MOST_VALUES = 1 << 28;

  private Samples() {}

  /** Scatters points normally about centres in the unit cube, more tightly the more there are. */
  static float[][] generate(int count, int features, int centres) {
    Bounds.require("n times d in -i", (long) count * features, 1, MOST_VALUES);
    Bounds.require("c in -i", centres, 1, count);
    var random = new SplittableRandom(SEED);
    double[][] middles = new double[centres][];
    Arrays.setAll(middles, _ -> random.doubles(features).toArray());
    double deviation = Math.pow(centres, -1.5);
    float[][] points = new float[count][features];
    for (float[] point : points) {
      double[] middle = middles[random.nextInt(centres)];
      for (int f = 0; f < features; f++) {
        point[f] = (float) random.nextGaussian(middle[f], deviation);
      }
    }
    return points;
  }

  /** Turns each feature into its z-score. One that never varies becomes zero. */
  static void standardise(float[][] points) {
    for (int f = 0; f < points[0].length; f++) {
      double sum = 0;
      for (float[] point : points) {
        sum += point[f];
      }
      double mean = sum / points.length;
      double squares = 0;
      for (float[] point : points) {
        squares += (point[f] - mean) * (point[f] - mean);
      }
      double deviation = Math.sqrt(squares / points.length);
      for (float[] point : points) {
        point[f] = deviation == 0 ? 0 : (float) ((point[f] - mean) / deviation);
      }
    }
  }
}

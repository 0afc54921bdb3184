package dev.hunch.bench.loops.geometry;

import dev.hunch.bench.input.Points;
import java.util.SplittableRandom;

/** Seeded random point sets. Their hulls grow at different rates. */
public enum Distribution {
  /** Uniform in a disc. The hull grows with the cube root of the count. */
  DISC("in a disc"),
  /** Uniform in a square. The hull grows with the logarithm of the count. */
  SQUARE("in a square"),
  /** Kuzmin's model of a flat galaxy: a dense core, and a few far points that make the hull. */
  KUZMIN("in a Kuzmin disc");

  private final String where;

  Distribution(String where) {
    this.where = where;
  }

  public Points draw(int count) {
    var random = new SplittableRandom(6);
    var points = new Points.Builder(count);
    for (int i = 0; i < count; i++) {
      double u = random.nextDouble();
      double v = random.nextDouble();
      if (this == SQUARE) {
        points.add(u, v);
      } else {
        // A Kuzmin disc has the share 1 - 1 / sqrt(1 + r * r) of its points within radius r.
        double radius = Math.sqrt(this == DISC ? u : 1 / ((1 - u) * (1 - u)) - 1);
        points.add(radius * Math.cos(Math.TAU * v), radius * Math.sin(Math.TAU * v));
      }
    }
    return points.build(where);
  }
}

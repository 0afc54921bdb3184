package dev.hunch.bench.transactions.stamp.yada;

import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.geometry.Predicates;
import java.util.Arrays;

/** The coordinates of a mesh's vertices, and the geometry that refinement needs. */
final class Vertices {
  /**
   * A vertex is written by the thread that claimed its number, outside any block and before the
   * commit that links it into the mesh. That commit publishes it, and it never changes again.
   */
  private final double[] coordinates;

  Vertices(Points points) {
    this(new double[2 * points.count()]);
    for (int vertex = 0; vertex < points.count(); vertex++) {
      place(vertex, points.x(vertex), points.y(vertex));
    }
  }

  private Vertices(double[] coordinates) {
    this.coordinates = coordinates;
  }

  Vertices withRoomFor(int more) {
    return new Vertices(Arrays.copyOf(coordinates, coordinates.length + 2 * more));
  }

  int count() {
    return coordinates.length / 2;
  }

  double x(int vertex) {
    return coordinates[2 * vertex];
  }

  double y(int vertex) {
    return coordinates[2 * vertex + 1];
  }

  void place(int vertex, double x, double y) {
    coordinates[2 * vertex] = x;
    coordinates[2 * vertex + 1] = y;
  }

  void placeAtMidpoint(int vertex, int a, int b) {
    place(vertex, (x(a) + x(b)) / 2, (y(a) + y(b)) / 2);
  }

  void placeAtCircumcentre(int vertex, int a, int b, int c) {
    double scale = 0.5 / cross(a, b, c);
    double toB = squaredDistance(a, b) * scale;
    double toC = squaredDistance(a, c) * scale;
    double x = x(a) + (toB * (y(c) - y(a)) - toC * (y(b) - y(a)));
    double y = y(a) + (toC * (x(b) - x(a)) - toB * (x(c) - x(a)));
    if (!Double.isFinite(x + y)) {
      throw EndlessRefinementException.outOfPrecision();
    }
    place(vertex, x, y);
  }

  boolean turnLeft(int a, int b, int c) {
    return Predicates.turn(x(a), y(a), x(b), y(b), x(c), y(c)) > 0;
  }

  boolean inCircle(int a, int b, int c, int vertex) {
    return Predicates.inCircle(x(a), y(a), x(b), y(b), x(c), y(c), x(vertex), y(vertex));
  }

  /** Whether the vertex is inside the circle whose diameter runs from a to b. */
  boolean encroaches(int vertex, int a, int b) {
    return dot(vertex, a, b) < 0;
  }

  /** Whether the squared sine of the smallest angle, between the longest sides, is too low. */
  boolean isSkinny(int a, int b, int c, double leastSquaredSine) {
    double ab = squaredDistance(a, b);
    double bc = squaredDistance(b, c);
    double ca = squaredDistance(c, a);
    double cross = cross(a, b, c);
    return cross * cross < leastSquaredSine * Math.max(ab * bc, ca * Math.max(ab, bc));
  }

  double degreesAt(int a, int b, int c) {
    return Math.toDegrees(Math.atan2(cross(a, b, c), dot(a, b, c)));
  }

  /** Twice the signed area of a triangle. */
  double cross(int a, int b, int c) {
    return (x(b) - x(a)) * (y(c) - y(a)) - (y(b) - y(a)) * (x(c) - x(a));
  }

  double squaredDistance(int a, int b) {
    return dot(a, b, b);
  }

  private double dot(int a, int b, int c) {
    return (x(b) - x(a)) * (x(c) - x(a)) + (y(b) - y(a)) * (y(c) - y(a));
  }
}

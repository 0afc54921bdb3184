package dev.hunch.bench.loops.geometry;

/**
 * Geometric tests that are exact for all finite doubles. Each trusts floating point when the result
 * exceeds its rounding error, and otherwise computes without rounding.
 *
 * <p>The relative bounds are Shewchuk's ("Adaptive Precision Floating-Point Arithmetic and Fast
 * Robust Geometric Predicates", 1997), rounded up. An absolute term covers underflow, and after an
 * overflow no result exceeds its bound.
 */
public final class Predicates {
  private static final double UNIT_ROUNDOFF = 0x1p-53;
  private static final double TURN_ERROR = 4 * UNIT_ROUNDOFF;
  private static final double CIRCLE_ERROR = 11 * UNIT_ROUNDOFF;

  private Predicates() {}

  /** Orders points by x and then by y, with -0.0 equal to 0.0. */
  static boolean precedes(double ax, double ay, double bx, double by) {
    return ax < bx || (ax == bx && ay < by);
  }

  /** Returns a positive number if a, b, c turn left, a negative one if right, and 0 on a line. */
  public static double turn(double ax, double ay, double bx, double by, double cx, double cy) {
    double left = (ax - cx) * (by - cy);
    double right = (ay - cy) * (bx - cx);
    double error = TURN_ERROR * (Math.abs(left) + Math.abs(right)) + Double.MIN_NORMAL;
    return Math.abs(left - right) > error ? left - right : exactTurn(ax, ay, bx, by, cx, cy);
  }

  /** Whether p is strictly inside the circle through a, b and c, which turn left. */
  public static boolean inCircle(
      double ax, double ay, double bx, double by, double cx, double cy, double px, double py) {
    double adx = ax - px;
    double ady = ay - py;
    double bdx = bx - px;
    double bdy = by - py;
    double cdx = cx - px;
    double cdy = cy - py;
    double aSquare = adx * adx + ady * ady;
    double bSquare = bdx * bdx + bdy * bdy;
    double cSquare = cdx * cdx + cdy * cdy;
    double determinant =
        aSquare * (bdx * cdy - cdx * bdy)
            + bSquare * (cdx * ady - adx * cdy)
            + cSquare * (adx * bdy - bdx * ady);
    double magnitude =
        aSquare * (Math.abs(bdx * cdy) + Math.abs(cdx * bdy))
            + bSquare * (Math.abs(cdx * ady) + Math.abs(adx * cdy))
            + cSquare * (Math.abs(adx * bdy) + Math.abs(bdx * ady));
    double error = CIRCLE_ERROR * magnitude + Double.MIN_NORMAL * (1 + aSquare + bSquare + cSquare);
    return Math.abs(determinant) > error
        ? determinant > 0
        : exactInCircle(ax, ay, bx, by, cx, cy, px, py);
  }

  private static int exactTurn(double ax, double ay, double bx, double by, double cx, double cy) {
    return Vector.between(cx, cy, ax, ay).cross(Vector.between(cx, cy, bx, by)).signum();
  }

  static boolean exactInCircle(
      double ax, double ay, double bx, double by, double cx, double cy, double px, double py) {
    Vector a = Vector.between(px, py, ax, ay);
    Vector b = Vector.between(px, py, bx, by);
    Vector c = Vector.between(px, py, cx, cy);
    Exact determinant =
        a.square()
            .times(b.cross(c))
            .plus(b.square().times(c.cross(a)))
            .plus(c.square().times(a.cross(b)));
    return determinant.signum() > 0;
  }

  private record Vector(Exact x, Exact y) {
    static Vector between(double fromX, double fromY, double toX, double toY) {
      return new Vector(Exact.of(toX).minus(Exact.of(fromX)), Exact.of(toY).minus(Exact.of(fromY)));
    }

    Exact cross(Vector other) {
      return x.times(other.y).minus(y.times(other.x));
    }

    Exact square() {
      return x.times(x).plus(y.times(y));
    }
  }
}

package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.Predicates.precedes;

import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.NotApplicableException;
import java.util.stream.IntStream;

/**
 * The distinct points of a triangulation, in the order of insertion. The first three turn left.
 *
 * <p>Each later site has a guide: an earlier site nearby, from which the search for its triangle
 * starts. A k-d tree picks the guides before timing, for every version, so no insertion needs the
 * one just before it. A purely sequential program would rather insert along a space-filling curve
 * and start at the last triangle. That suits the cache better, but makes every iteration depend on
 * the one before.
 */
final class Sites {
  /** The vertex outside the hull. A triangle joins it to each hull edge. Sites count from 1. */
  static final int INFINITY = 0;

  /** The site that completes the first triangle. */
  static final int THIRD = 3;

  private final double[] coordinates;
  private final int[] guide;
  private int end = 1;

  /** Keeps the order of {@code points}, which should be random, except for the first triangle. */
  Sites(Points points) {
    coordinates = new double[2 * (points.count() + 1)];
    guide = new int[points.count() + 1];
    int[] children = new int[coordinates.length];
    // The first triangle's corners occur a second time, and are dropped like any other repeated
    // point.
    IntStream.concat(firstTriangle(points), IntStream.range(0, points.count()))
        .forEachOrdered(p -> addIfNew(points.x(p), points.y(p), children));
  }

  /** One more than the last site. */
  int end() {
    return end;
  }

  int guide(int site) {
    return guide[site];
  }

  double x(int site) {
    return coordinates[2 * site];
  }

  double y(int site) {
    return coordinates[2 * site + 1];
  }

  double turn(int a, int b, int c) {
    return Predicates.turn(x(a), y(a), x(b), y(b), x(c), y(c));
  }

  /**
   * Whether the circle through a, b and c holds {@code site}, so that the triangle must be
   * replaced.
   */
  boolean conflicts(int a, int b, int c, int site) {
    if (a == INFINITY) {
      return isBeyondOrOn(b, c, site);
    }
    if (b == INFINITY) {
      return isBeyondOrOn(c, a, site);
    }
    if (c == INFINITY) {
      return isBeyondOrOn(a, b, site);
    }
    return Predicates.inCircle(x(a), y(a), x(b), y(b), x(c), y(c), x(site), y(site));
  }

  /** The circle through a hull edge and infinity holds the edge and the half-plane to its left. */
  private boolean isBeyondOrOn(int a, int b, int site) {
    double turn = turn(a, b, site);
    return turn == 0
        ? precedes(x(a), y(a), x(site), y(site)) == precedes(x(site), y(site), x(b), y(b))
        : turn > 0;
  }

  /** Descends a k-d tree of the earlier sites. The nearest one on the way becomes the guide. */
  private void addIfNew(double x, double y, int[] children) {
    int nearest = 1;
    double least = Double.POSITIVE_INFINITY;
    int link = 0;
    for (boolean byX = true; children[link] != 0; byX = !byX) {
      int site = children[link];
      if (x == x(site) && y == y(site)) {
        return;
      }
      double squared = (x - x(site)) * (x - x(site)) + (y - y(site)) * (y - y(site));
      if (squared <= least) {
        least = squared;
        nearest = site;
      }
      boolean before = byX ? precedes(x, y, x(site), y(site)) : precedes(y, x, y(site), x(site));
      link = 2 * site + (before ? 0 : 1);
    }
    children[link] = end;
    coordinates[2 * end] = x;
    coordinates[2 * end + 1] = y;
    guide[end++] = nearest;
  }

  private static IntStream firstTriangle(Points points) {
    int b = 1;
    while (b < points.count() && points.x(b) == points.x(0) && points.y(b) == points.y(0)) {
      b++;
    }
    for (int c = b + 1; c < points.count(); c++) {
      double turn =
          Predicates.turn(
              points.x(0), points.y(0), points.x(b), points.y(b), points.x(c), points.y(c));
      if (turn != 0) {
        return turn > 0 ? IntStream.of(0, b, c) : IntStream.of(0, c, b);
      }
    }
    throw new NotApplicableException("the points all lie on one line");
  }
}

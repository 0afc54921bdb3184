package dev.hunch.bench.loops.geometry;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Numbers the triangles and half-edges of a mesh. A triangle is a positive multiple of four, and
 * its half-edges, anticlockwise, are that number plus 0, 1 and 2.
 */
public final class HalfEdges {
  public static final int NONE = 0;

  private HalfEdges() {}

  public static int triangle(int edge) {
    return edge & ~3;
  }

  static int side(int edge) {
    return edge & 3;
  }

  public static int next(int edge) {
    return side(edge) == 2 ? edge - 2 : edge + 1;
  }

  public static int previous(int edge) {
    return side(edge) == 0 ? edge + 2 : edge - 1;
  }

  /**
   * Describes a mesh without the numbers of its triangles: for each vertex its degree, and then its
   * neighbours anticlockwise from the lowest.
   *
   * @param edgeFrom a half-edge that leaves each vertex
   */
  static int[] canonicalForm(int[] edgeFrom, IntUnaryOperator origin, IntUnaryOperator twin) {
    IntStream.Builder form = IntStream.builder();
    int[] ring = new int[edgeFrom.length];
    for (int first : edgeFrom) {
      int degree = 0;
      int lowest = 0;
      // The bound on the degree ends a ring that a wrong run has left open.
      for (int edge = first; edge != NONE && degree < ring.length; ) {
        ring[degree] = origin.applyAsInt(next(edge));
        lowest = ring[degree] < ring[lowest] ? degree : lowest;
        degree++;
        edge = twin.applyAsInt(previous(edge));
        if (edge == first) {
          break;
        }
      }
      form.add(degree);
      for (int i = 0; i < degree; i++) {
        form.add(ring[(lowest + i) % degree]);
      }
    }
    return form.build().toArray();
  }
}

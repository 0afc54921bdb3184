package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.NONE;

import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.geometry.Ints;
import dev.hunch.bench.loops.geometry.Triangulation;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Links triangles into a mesh. An edge with only one triangle is a segment, listed or not. */
final class MeshBuilder {
  private final Vertices vertices;
  private final Ints corners = new Ints();
  private final Map<Ends, Integer> halfEdges = new HashMap<>();
  private final BitSet segments = new BitSet();

  private record Ends(int from, int to) {}

  MeshBuilder(Points points) {
    vertices = new Vertices(points);
  }

  static Mesh delaunay(Points points) {
    var triangulation = new Triangulation(points);
    var builder = new MeshBuilder(triangulation.vertices());
    int[] corners = triangulation.corners();
    for (int i = 0; i < corners.length; i += 3) {
      builder.addTriangle(corners[i], corners[i + 1], corners[i + 2]);
    }
    return builder.build();
  }

  /**
   * Takes the corners in either direction.
   *
   * @throws IllegalArgumentException if the triangle cannot be part of the mesh
   */
  void addTriangle(int a, int b, int c) {
    if (vertices.turnLeft(a, b, c)) {
      addAnticlockwise(a, b, c);
    } else if (vertices.turnLeft(a, c, b)) {
      addAnticlockwise(a, c, b);
    } else {
      throw new IllegalArgumentException("the triangle's corners lie on one line");
    }
  }

  /**
   * Marks an edge of the triangles so far.
   *
   * @throws IllegalArgumentException if there is no such edge
   */
  void addSegment(int a, int b) {
    if (halfEdge(a, b) == NONE && halfEdge(b, a) == NONE) {
      throw new IllegalArgumentException("the segment is not an edge of any triangle");
    }
    segments.set(halfEdge(a, b));
    segments.set(halfEdge(b, a));
  }

  Mesh build() {
    long[] cells = new long[nextTriangle()];
    for (int i = 0, triangle = Mesh.STRIDE; i < corners.size(); i += 3, triangle += Mesh.STRIDE) {
      for (int side = 0; side < 3; side++) {
        int twin = halfEdge(corners.get(i + (side + 1) % 3), corners.get(i + side));
        boolean segment = twin == NONE || segments.get(triangle + side);
        cells[triangle + side] = Cell.of(corners.get(i + (side + 2) % 3), twin, segment);
      }
    }
    return new Mesh(vertices, cells);
  }

  private void addAnticlockwise(int... ring) {
    int triangle = nextTriangle();
    for (int side = 0; side < 3; side++) {
      if (halfEdges.put(new Ends(ring[side], ring[(side + 1) % 3]), triangle + side) != null) {
        throw new IllegalArgumentException("the triangle overlaps an earlier one");
      }
      corners.push(ring[side]);
    }
  }

  private int nextTriangle() {
    return Mesh.STRIDE * (1 + corners.size() / 3);
  }

  private int halfEdge(int from, int to) {
    return halfEdges.getOrDefault(new Ends(from, to), NONE);
  }
}

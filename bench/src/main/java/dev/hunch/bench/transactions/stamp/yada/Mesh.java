package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.next;
import static dev.hunch.bench.loops.geometry.HalfEdges.previous;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Vertices, and the {@linkplain Cell cells} of the triangles between them. */
final class Mesh {
  /** The difference between the numbers of consecutive triangles, and the number of the first. */
  static final int STRIDE = 4;

  final Vertices vertices;
  final long[] cells;

  Mesh(Vertices vertices, long[] cells) {
    this.vertices = vertices;
    this.cells = cells;
  }

  /** A copy that can take more vertices, each with the two triangles that it adds. */
  Mesh withRoomFor(int more) {
    return new Mesh(
        vertices.withRoomFor(more), Arrays.copyOf(cells, cells.length + 2 * STRIDE * more));
  }

  IntStream triangles() {
    return IntStream.range(1, cells.length / STRIDE)
        .map(index -> index * STRIDE)
        .filter(triangle -> cells[triangle] != 0);
  }

  IntStream halfEdges() {
    return triangles().flatMap(triangle -> IntStream.range(triangle, triangle + 3));
  }

  /** One half of each edge. */
  IntStream edges() {
    return halfEdges().filter(edge -> twin(edge) < edge);
  }

  IntStream segments() {
    return edges().filter(this::isSegment);
  }

  /** Counts as STAMP does, for which a segment is an element too. */
  long elements() {
    return triangles().count() + segments().count();
  }

  int from(int edge) {
    return apex(next(edge));
  }

  int to(int edge) {
    return apex(previous(edge));
  }

  int apex(int edge) {
    return Cell.apex(cells[edge]);
  }

  int twin(int edge) {
    return Cell.twin(cells[edge]);
  }

  boolean isSegment(int edge) {
    return Cell.isSegment(cells[edge]);
  }

  boolean isEncroached(int edge) {
    return isSegment(edge) && vertices.encroaches(apex(edge), from(edge), to(edge));
  }

  boolean isDelaunay(int edge) {
    return isSegment(edge)
        || !vertices.inCircle(from(edge), to(edge), apex(edge), apex(twin(edge)));
  }
}

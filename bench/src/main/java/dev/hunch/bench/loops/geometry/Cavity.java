package dev.hunch.bench.loops.geometry;

/**
 * Working space for one insertion: the triangles to be replaced, and the border around them. They
 * enclose no vertex, so a depth-first search meets each once, and the border in order.
 */
final class Cavity {
  /** Half-edges of the cavity's triangles whose other side is still to be tested. */
  final Ints pending = new Ints();

  /** The triangles to fill the cavity with: the old ones, and then new ones. */
  final Ints triangles = new Ints();

  /** The vertex at which each edge of the border starts. */
  final Ints corners = new Ints();

  /** The half-edge on the outside of each edge of the border. */
  final Ints outside = new Ints();

  /** Starts afresh from the triangle of {@code edge}. */
  void open(int edge) {
    clear();
    enter(edge);
    pending.push(edge);
  }

  /** Starts afresh with everything outside the first triangle, whose corners are 1, 2 and 3. */
  void surround(int triangle) {
    clear();
    addBorder(2, triangle);
    addBorder(1, triangle + 2);
    addBorder(3, triangle + 1);
  }

  /** Takes in a triangle, entered through its half-edge {@code edge}. */
  void enter(int edge) {
    triangles.push(HalfEdges.triangle(edge));
    pending.push(HalfEdges.previous(edge));
    pending.push(HalfEdges.next(edge));
  }

  void addBorder(int corner, int outsideEdge) {
    corners.push(corner);
    outside.push(outsideEdge);
  }

  private void clear() {
    pending.clear();
    triangles.clear();
    corners.clear();
    outside.clear();
  }
}

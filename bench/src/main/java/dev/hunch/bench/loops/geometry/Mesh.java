package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.HalfEdges.next;
import static dev.hunch.bench.loops.geometry.HalfEdges.previous;
import static dev.hunch.bench.loops.geometry.Sites.INFINITY;

import dev.hunch.bench.loops.Output;

/** Bowyer and Watson's insertion, on {@link HalfEdges} in a Java array. */
final class Mesh {
  /** Keeps the cells within Java's limit for an array. */
  static final int MOST_SITES = 100_000_000;

  private static final int CELLS_PER_TRIANGLE = 6;

  private final Sites sites;
  private final int[] cells;
  private final int[] edgeFrom;
  private final Cavity cavity = new Cavity();

  Mesh(Sites sites) {
    this.sites = sites;
    cells = new int[2 * sites.end() * CELLS_PER_TRIANGLE];
    edgeFrom = new int[sites.end()];
  }

  void triangulate() {
    for (int site = Sites.THIRD; site < sites.end(); site++) {
      insert(site);
    }
  }

  /** Sites must come in order, from {@link Sites#THIRD}. */
  void insert(int site) {
    if (site == Sites.THIRD) {
      start();
    } else {
      findCavity(locate(site), site);
      // Each site adds exactly two triangles, so their numbers need no shared counter, which would
      // make every iteration depend on the one before.
      cavity.triangles.push(nthTriangle(2 * site - 3));
      cavity.triangles.push(nthTriangle(2 * site - 2));
      fill(site);
    }
  }

  Output[] outputs() {
    return new Output[] {Output.of(cells), Output.of(edgeFrom)};
  }

  int[] canonicalForm() {
    return HalfEdges.canonicalForm(edgeFrom, this::origin, this::twin);
  }

  /** Makes the first triangle, and the three that join it to infinity. */
  private void start() {
    setCorners(nthTriangle(1), 1, 2, 3);
    cavity.surround(nthTriangle(1));
    for (int number = 2; number <= 4; number++) {
      cavity.triangles.push(nthTriangle(number));
    }
    fill(INFINITY);
  }

  /** Walks from the site's guide to a triangle that conflicts with it. */
  private int locate(int site) {
    int edge = edgeFrom[sites.guide(site)];
    while (origin(next(edge)) == INFINITY || origin(previous(edge)) == INFINITY) {
      edge = next(twin(edge));
    }
    if (sites.turn(origin(edge), origin(next(edge)), site) < 0) {
      edge = twin(edge);
    }
    for (int apex; (apex = origin(previous(edge))) != INFINITY; ) {
      if (sites.turn(origin(next(edge)), apex, site) < 0) {
        edge = twin(next(edge));
      } else if (sites.turn(apex, origin(edge), site) < 0) {
        edge = twin(previous(edge));
      } else {
        break;
      }
    }
    return edge;
  }

  private void findCavity(int firstEdge, int site) {
    cavity.open(firstEdge);
    while (cavity.pending.size() > 0) {
      int across = twin(cavity.pending.pop());
      int corner = origin(next(across));
      if (sites.conflicts(origin(across), corner, origin(previous(across)), site)) {
        cavity.enter(across);
      } else {
        cavity.addBorder(corner, across);
      }
    }
  }

  /** Joins each edge of the cavity's border to {@code apex}. */
  private void fill(int apex) {
    int count = cavity.corners.size();
    for (int i = count - 1, following = 0; following < count; i = following++) {
      int triangle = cavity.triangles.get(i);
      setCorners(triangle, cavity.corners.get(i), cavity.corners.get(following), apex);
      join(triangle, cavity.outside.get(i));
      join(triangle + 1, cavity.triangles.get(following) + 2);
      edgeFrom[cavity.corners.get(i)] = triangle;
    }
    edgeFrom[apex] = cavity.triangles.get(0) + 2;
  }

  private void setCorners(int triangle, int a, int b, int c) {
    cells[cell(triangle)] = a;
    cells[cell(triangle + 1)] = b;
    cells[cell(triangle + 2)] = c;
  }

  private void join(int edge, int twin) {
    cells[cell(edge) + 1] = twin;
    cells[cell(twin) + 1] = edge;
  }

  private int origin(int edge) {
    return cells[cell(edge)];
  }

  private int twin(int edge) {
    return cells[cell(edge) + 1];
  }

  private static int nthTriangle(int number) {
    return 4 * number;
  }

  private static int cell(int edge) {
    return (edge >> 2) * CELLS_PER_TRIANGLE + 2 * HalfEdges.side(edge);
  }
}

package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.HalfEdges.next;
import static dev.hunch.bench.loops.geometry.HalfEdges.previous;
import static dev.hunch.bench.loops.geometry.Sites.INFINITY;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Report;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** {@link PlainMesh} on a {@link TxHeap}. A triangle's name is its offset there. */
final class HunchMesh {
  /** With more sites, an offset would not fit the int that names a half-edge. */
  static final int MOST_SITES = 16_000_000;

  private static final int HALF_EDGE_BYTES = 2 * Integer.BYTES;
  private static final int TRIANGLE_BYTES = 3 * HALF_EDGE_BYTES;

  /** Twice a site's two triangles, and a reserve, for blocks that workers hold unused. */
  private static final long HEAP_BYTES_PER_SITE = 4L * TRIANGLE_BYTES;

  private static final long HEAP_RESERVE_BYTES = 4 << 20;

  private static final Scratch<Cavity> CAVITIES = Scratch.of(Cavity::new);

  private final Sites sites;
  private final TxHeap heap;
  private final TxSegment memory;
  private final IntArray edgeFrom;

  HunchMesh(Sites sites, Arena arena) {
    this.sites = sites;
    heap = TxHeap.allocate(arena, HEAP_RESERVE_BYTES + HEAP_BYTES_PER_SITE * sites.end());
    memory = heap.memory();
    edgeFrom = IntArray.allocate(arena, sites.end());
  }

  Report triangulate(Hunch hunch) {
    return hunch.forRange(
        Sites.THIRD,
        sites.end(),
        (tx, site) -> {
          Cavity cavity = CAVITIES.get(tx);
          if (site == Sites.THIRD) {
            start(tx, cavity);
          } else {
            dig(tx, cavity, locate(tx, site), site);
            fill(tx, cavity, site);
          }
        });
  }

  int[] canonicalForm() {
    MemorySegment segment = memory.segment();
    return HalfEdges.canonicalForm(
        edgeFrom.toArray(),
        edge -> segment.get(JAVA_INT, originAt(edge)),
        edge -> segment.get(JAVA_INT, twinAt(edge)));
  }

  private void start(Tx tx, Cavity cavity) {
    int triangle = newTriangle(tx);
    setCorners(tx, triangle, 1, 2, 3);
    cavity.surround(triangle);
    fill(tx, cavity, INFINITY);
  }

  private int locate(Tx tx, int site) {
    int edge = edgeFrom.get(tx, sites.guide(site));
    while (origin(tx, next(edge)) == INFINITY || origin(tx, previous(edge)) == INFINITY) {
      edge = next(twin(tx, edge));
    }
    if (sites.turn(origin(tx, edge), origin(tx, next(edge)), site) < 0) {
      edge = twin(tx, edge);
    }
    for (int apex; (apex = origin(tx, previous(edge))) != INFINITY; ) {
      if (sites.turn(origin(tx, next(edge)), apex, site) < 0) {
        edge = twin(tx, next(edge));
      } else if (sites.turn(apex, origin(tx, edge), site) < 0) {
        edge = twin(tx, previous(edge));
      } else {
        break;
      }
    }
    return edge;
  }

  private void dig(Tx tx, Cavity cavity, int firstEdge, int site) {
    cavity.open(firstEdge);
    while (cavity.pending.size() > 0) {
      int across = twin(tx, cavity.pending.pop());
      int corner = origin(tx, next(across));
      if (sites.conflicts(origin(tx, across), corner, origin(tx, previous(across)), site)) {
        cavity.enter(across);
      } else {
        cavity.addBorder(corner, across);
      }
    }
  }

  private void fill(Tx tx, Cavity cavity, int apex) {
    int count = cavity.corners.size();
    while (cavity.triangles.size() < count) {
      cavity.triangles.push(newTriangle(tx));
    }
    for (int i = count - 1, following = 0; following < count; i = following++) {
      int triangle = cavity.triangles.get(i);
      setCorners(tx, triangle, cavity.corners.get(i), cavity.corners.get(following), apex);
      join(tx, triangle, cavity.outside.get(i));
      join(tx, triangle + 1, cavity.triangles.get(following) + 2);
      edgeFrom.set(tx, cavity.corners.get(i), triangle);
    }
    edgeFrom.set(tx, apex, cavity.triangles.get(0) + 2);
  }

  private int newTriangle(Tx tx) {
    return Math.toIntExact(heap.malloc(tx, TRIANGLE_BYTES));
  }

  private void setCorners(Tx tx, int triangle, int a, int b, int c) {
    memory.set(tx, JAVA_INT, originAt(triangle), a);
    memory.set(tx, JAVA_INT, originAt(triangle + 1), b);
    memory.set(tx, JAVA_INT, originAt(triangle + 2), c);
  }

  private void join(Tx tx, int edge, int twin) {
    memory.set(tx, JAVA_INT, twinAt(edge), twin);
    memory.set(tx, JAVA_INT, twinAt(twin), edge);
  }

  private int origin(Tx tx, int edge) {
    return memory.get(tx, JAVA_INT, originAt(edge));
  }

  private int twin(Tx tx, int edge) {
    return memory.get(tx, JAVA_INT, twinAt(edge));
  }

  private static long originAt(int edge) {
    return HalfEdges.triangle(edge) + (long) HALF_EDGE_BYTES * HalfEdges.side(edge);
  }

  private static long twinAt(int edge) {
    return originAt(edge) + Integer.BYTES;
  }
}

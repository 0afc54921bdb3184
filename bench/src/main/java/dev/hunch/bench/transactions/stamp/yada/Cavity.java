package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.NONE;
import static dev.hunch.bench.loops.geometry.HalfEdges.next;
import static dev.hunch.bench.loops.geometry.HalfEdges.previous;

import dev.hunch.bench.loops.geometry.HalfEdges;
import dev.hunch.bench.loops.geometry.Ints;
import java.util.Arrays;

/**
 * One thread's working space for inserting a vertex. The cavity is the set of triangles whose
 * circumcircles hold the vertex, and a fan of triangles around the vertex replaces it. A {@link
 * Store} reads the cells that this class asks for. The cavity encloses no vertex, so a depth-first
 * search meets each triangle once, and the border in order.
 */
final class Cavity {
  enum Outcome {
    INSERTED,
    /** The element's triangle has been replaced since it was queued. */
    GONE,
    /** A segment is too near the new vertex, or hides it, and must be split first. */
    BLOCKED
  }

  /** A half-edge of the cavity, as seen from inside. */
  private static final class Side {
    int edge;
    int from;
    int to;
    long cell;
    int outerApex;
  }

  private final Vertices vertices;
  private final Ints triangles = new Ints();
  private Side[] pending = grown(new Side[0]);
  private Side[] border = grown(new Side[0]);
  private int pendingSize;
  private int borderSize;
  private Outcome outcome = Outcome.GONE;

  private final Side element = new Side();
  private boolean splitting;
  private int vertex;
  private int spareTriangle;

  Cavity(Vertices vertices) {
    this.vertices = vertices;
  }

  /**
   * Places {@code vertex} at the centre of the top element. The fan may use two unused triangles,
   * from {@code spareTriangle} on.
   */
  void placeVertex(Elements elements, int vertex, int spareTriangle) {
    this.vertex = vertex;
    this.spareTriangle = spareTriangle;
    element.edge = elements.topEdge();
    element.from = elements.topFrom();
    element.to = elements.topTo();
    element.cell = Cell.of(elements.topApex(), NONE, false);
    splitting = elements.topIsSegment();
    if (splitting) {
      vertices.placeAtMidpoint(vertex, element.from, element.to);
    } else {
      vertices.placeAtCircumcentre(vertex, element.from, element.to, elements.topApex());
    }
  }

  /** The half-edge at which the search starts. */
  int start() {
    return element.edge;
  }

  /** Starts afresh, from the cells of {@link #start} and of the next and previous half-edges. */
  void open(long cell, long next, long previous) {
    triangles.clear();
    pendingSize = 0;
    borderSize = 0;
    if (Cell.apex(cell) != Cell.apex(element.cell)
        || Cell.apex(next) != element.from
        || Cell.apex(previous) != element.to) {
      outcome = Outcome.GONE;
      return;
    }
    outcome = Outcome.INSERTED;
    enter(element.edge, element.from, element.to, Cell.apex(cell), next, previous);
    if (!splitting || Cell.twin(cell) != NONE) {
      push(element.edge, element.from, element.to, cell);
    }
  }

  /** The half-edge to {@linkplain #spreads test} next, or {@code NONE} when the search is over. */
  int frontier() {
    while (pendingSize > 0 && outcome == Outcome.INSERTED) {
      int twin = Cell.twin(pending[pendingSize - 1].cell);
      if (twin != NONE) {
        return twin;
      }
      moveToBorder();
    }
    return NONE;
  }

  /** Takes the frontier's cell. If this returns true, the caller goes on to {@link #spread}. */
  boolean spreads(long outer) {
    Side side = pending[pendingSize - 1];
    side.outerApex = Cell.apex(outer);
    boolean spreads =
        Cell.isSegment(outer)
            ? splitting && side.edge == element.edge
            : vertices.inCircle(side.to, side.from, side.outerApex, vertex);
    if (!spreads) {
      moveToBorder();
    }
    return spreads;
  }

  /** Takes in the frontier's triangle, given its other two cells. */
  void spread(long next, long previous) {
    Side side = pending[--pendingSize];
    enter(Cell.twin(side.cell), side.to, side.from, side.outerApex, next, previous);
  }

  /** Ends the search, and returns how many triangles are to be written: none unless inserting. */
  int planFan() {
    if (outcome != Outcome.INSERTED) {
      return 0;
    }
    triangles.push(spareTriangle);
    triangles.push(spareTriangle + Mesh.STRIDE);
    return borderSize;
  }

  /** The number of a triangle of the fan. It is also that of its base, which lies on the border. */
  int triangle(int index) {
    return triangles.get(index);
  }

  long baseCell(int index) {
    long old = border[index].cell;
    return Cell.of(vertex, Cell.twin(old), Cell.isSegment(old));
  }

  long inwardCell(int index) {
    Side side = border[index];
    int following = index + 1 == borderSize ? 0 : index + 1;
    int twin = border[following].from == side.to ? triangle(following) + 2 : NONE;
    return Cell.of(side.from, twin, isEndOfSplit(side.to));
  }

  long outwardCell(int index) {
    Side side = border[index];
    int preceding = (index == 0 ? borderSize : index) - 1;
    int twin = border[preceding].to == side.from ? triangle(preceding) + 1 : NONE;
    return Cell.of(side.to, twin, isEndOfSplit(side.from));
  }

  /** The twin of a base, or {@code NONE}. */
  int outerEdge(int index) {
    return Cell.twin(border[index].cell);
  }

  long outerCell(int index) {
    return Cell.of(border[index].outerApex, triangle(index), Cell.isSegment(border[index].cell));
  }

  Outcome outcome() {
    return outcome;
  }

  void reportBlockingSegment(Elements segments) {
    Side side = border[borderSize - 1];
    segments.pushSegment(side.edge, side.from, side.to, Cell.apex(side.cell));
  }

  /** Lists the fan's skinny triangles, and the segments on which its corners encroach. */
  void reportBad(double leastSquaredSine, Elements skinny, Elements segments) {
    for (int index = 0; index < borderSize; index++) {
      int base = triangle(index);
      int from = border[index].from;
      int to = border[index].to;
      if (vertices.isSkinny(from, to, vertex, leastSquaredSine)) {
        skinny.pushTriangle(base, from, to, vertex);
      }
      if (Cell.isSegment(border[index].cell) && vertices.encroaches(vertex, from, to)) {
        segments.pushSegment(base, from, to, vertex);
      }
      if (isEndOfSplit(to) && vertices.encroaches(from, to, vertex)) {
        segments.pushSegment(base + 1, to, vertex, from);
      }
      if (isEndOfSplit(from) && vertices.encroaches(to, vertex, from)) {
        segments.pushSegment(base + 2, vertex, from, to);
      }
    }
  }

  private boolean isEndOfSplit(int corner) {
    return splitting && (corner == element.from || corner == element.to);
  }

  private void enter(int edge, int from, int to, int apex, long next, long previous) {
    triangles.push(HalfEdges.triangle(edge));
    push(previous(edge), apex, from, previous);
    push(next(edge), to, apex, next);
  }

  private void push(int edge, int from, int to, long cell) {
    if (pendingSize == pending.length) {
      pending = grown(pending);
    }
    Side side = pending[pendingSize++];
    side.edge = edge;
    side.from = from;
    side.to = to;
    side.cell = cell;
  }

  private void moveToBorder() {
    if (borderSize == border.length) {
      border = grown(border);
    }
    Side inner = pending[--pendingSize];
    Side side = border[borderSize++];
    side.edge = inner.edge;
    side.from = inner.from;
    side.to = inner.to;
    side.cell = inner.cell;
    side.outerApex = inner.outerApex;
    boolean visible = vertices.turnLeft(side.from, side.to, vertex);
    if (!splitting
        && Cell.isSegment(side.cell)
        && (!visible || vertices.encroaches(vertex, side.from, side.to))) {
      outcome = Outcome.BLOCKED;
    } else if (!visible) {
      throw EndlessRefinementException.outOfPrecision();
    }
  }

  private static Side[] grown(Side[] sides) {
    Side[] more = new Side[2 * sides.length + 16];
    Arrays.setAll(more, i -> i < sides.length ? sides[i] : new Side());
    return more;
  }
}

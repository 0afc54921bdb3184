package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.NONE;
import static dev.hunch.bench.loops.geometry.HalfEdges.next;
import static dev.hunch.bench.loops.geometry.HalfEdges.previous;

/** The store of a single thread, in Java arrays. */
final class PlainStore implements Store {
  private final long[] cells;
  private final Elements queue = new Elements();

  PlainStore(long[] cells, Elements bad) {
    this.cells = cells;
    queue.pushAll(bad);
  }

  @Override
  public boolean take(Elements batch) {
    batch.length = Math.min(queue.length, BATCH_WORDS);
    queue.length -= batch.length;
    System.arraycopy(queue.words, queue.length, batch.words, 0, batch.length);
    return !batch.isEmpty();
  }

  @Override
  public void insert(Cavity cavity) {
    int start = cavity.start();
    cavity.open(cells[start], cells[next(start)], cells[previous(start)]);
    for (int edge; (edge = cavity.frontier()) != NONE; ) {
      if (cavity.spreads(cells[edge])) {
        cavity.spread(cells[next(edge)], cells[previous(edge)]);
      }
    }
    for (int index = 0, count = cavity.planFan(); index < count; index++) {
      int triangle = cavity.triangle(index);
      cells[triangle] = cavity.baseCell(index);
      cells[triangle + 1] = cavity.inwardCell(index);
      cells[triangle + 2] = cavity.outwardCell(index);
      if (cavity.outerEdge(index) != NONE) {
        cells[cavity.outerEdge(index)] = cavity.outerCell(index);
      }
    }
  }

  @Override
  public void put(Elements elements) {
    queue.pushAll(elements);
  }

  @Override
  public long[] cells() {
    return cells;
  }
}

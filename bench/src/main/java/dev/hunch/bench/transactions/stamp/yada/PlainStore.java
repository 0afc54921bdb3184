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
  public void insert(Region region) {
    int start = region.start();
    region.open(cells[start], cells[next(start)], cells[previous(start)]);
    for (int edge; (edge = region.frontier()) != NONE; ) {
      if (region.spreads(cells[edge])) {
        region.spread(cells[next(edge)], cells[previous(edge)]);
      }
    }
    for (int blade = 0, blades = region.planFan(); blade < blades; blade++) {
      int triangle = region.triangle(blade);
      cells[triangle] = region.baseCell(blade);
      cells[triangle + 1] = region.inwardCell(blade);
      cells[triangle + 2] = region.outwardCell(blade);
      if (region.outerEdge(blade) != NONE) {
        cells[region.outerEdge(blade)] = region.outerCell(blade);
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

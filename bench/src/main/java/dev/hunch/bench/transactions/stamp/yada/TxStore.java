package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.NONE;
import static dev.hunch.bench.loops.geometry.HalfEdges.next;
import static dev.hunch.bench.loops.geometry.HalfEdges.previous;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import java.lang.foreign.Arena;

/**
 * The store of several threads, in Hunch arrays. A block may change its thread's batch or cavity,
 * because no other thread uses them and every attempt starts them afresh. Hunch cannot know that,
 * so these blocks need {@code hunch.side-effects=trust}.
 */
final class TxStore implements Store {
  private final Hunch hunch;
  private final LongArray cells;
  private final LongArray queue;
  private final IntArray queueLength;

  TxStore(Hunch hunch, Arena arena, long[] cells, Elements bad) {
    this.hunch = hunch;
    this.cells = LongArray.copyOf(arena, cells);
    // Two more elements for each triangle that the mesh has room for.
    queue = LongArray.allocate(arena, (long) bad.length + cells.length);
    queue.copyFrom(0, bad.words, 0, bad.length);
    queueLength = IntArray.copyOf(arena, new int[] {bad.length});
  }

  @Override
  public boolean take(Elements batch) {
    hunch.atomically(
        tx -> {
          int length = queueLength.get(tx, 0);
          batch.length = Math.min(length, BATCH_WORDS);
          queue.copyTo(tx, length - batch.length, batch.words, 0, batch.length);
          queueLength.set(tx, 0, length - batch.length);
        });
    return !batch.isEmpty();
  }

  @Override
  public void insert(Cavity cavity) {
    hunch.atomically(
        tx -> {
          search(tx, cavity);
          retriangulate(tx, cavity);
        });
  }

  @Override
  public void put(Elements elements) {
    hunch.atomically(
        tx -> {
          int length = queueLength.get(tx, 0);
          queue.copyFrom(tx, length, elements.words, 0, elements.length);
          queueLength.set(tx, 0, length + elements.length);
        });
  }

  @Override
  public long[] cells() {
    return cells.toArray();
  }

  private void search(Tx tx, Cavity cavity) {
    int start = cavity.start();
    cavity.open(cells.get(tx, start), cells.get(tx, next(start)), cells.get(tx, previous(start)));
    for (int edge; (edge = cavity.frontier()) != NONE; ) {
      if (cavity.spreads(cells.get(tx, edge))) {
        cavity.spread(cells.get(tx, next(edge)), cells.get(tx, previous(edge)));
      }
    }
  }

  private void retriangulate(Tx tx, Cavity cavity) {
    for (int index = 0, count = cavity.planFan(); index < count; index++) {
      int triangle = cavity.triangle(index);
      cells.set(tx, triangle, cavity.baseCell(index));
      cells.set(tx, triangle + 1, cavity.inwardCell(index));
      cells.set(tx, triangle + 2, cavity.outwardCell(index));
      if (cavity.outerEdge(index) != NONE) {
        cells.set(tx, cavity.outerEdge(index), cavity.outerCell(index));
      }
    }
  }
}

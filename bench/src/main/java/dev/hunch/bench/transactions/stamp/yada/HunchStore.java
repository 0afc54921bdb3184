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
 * {@link PlainStore} in Hunch arrays. A block may change the caller's batch or region, because they
 * are the caller's alone and every attempt starts them afresh. Hunch cannot know that, so these
 * blocks need {@code hunch.side-effects=trust}.
 */
final class HunchStore implements Store {
  private final Hunch hunch;
  private final LongArray cells;
  private final LongArray queue;
  private final IntArray queueLength;

  HunchStore(Hunch hunch, Arena arena, long[] cells, Elements bad) {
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
  public void insert(Region region) {
    hunch.atomically(
        tx -> {
          search(tx, region);
          retriangulate(tx, region);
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

  private void search(Tx tx, Region region) {
    int start = region.start();
    region.open(cells.get(tx, start), cells.get(tx, next(start)), cells.get(tx, previous(start)));
    for (int edge; (edge = region.frontier()) != NONE; ) {
      if (region.spreads(cells.get(tx, edge))) {
        region.spread(cells.get(tx, next(edge)), cells.get(tx, previous(edge)));
      }
    }
  }

  private void retriangulate(Tx tx, Region region) {
    for (int blade = 0, blades = region.planFan(); blade < blades; blade++) {
      int triangle = region.triangle(blade);
      cells.set(tx, triangle, region.baseCell(blade));
      cells.set(tx, triangle + 1, region.inwardCell(blade));
      cells.set(tx, triangle + 2, region.outwardCell(blade));
      if (region.outerEdge(blade) != NONE) {
        cells.set(tx, region.outerEdge(blade), region.outerCell(blade));
      }
    }
  }
}

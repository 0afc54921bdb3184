package dev.hunch.bench.transactions.stamp.ssca2;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.bench.transactions.stamp.PhasedThread;
import java.lang.foreign.Arena;

/** The transactional version: a block of one read and two writes for each one-way arc. */
final class TxBuilder {
  private final Graph graph;
  private final Hunch hunch;
  private final int threads;

  // Off-heap, where hardware transactions can reach them. The graph gets a copy after the blocks.
  private final IntArray parentCounts;
  private final IntArray places;

  TxBuilder(Graph graph, Hunch hunch, int threads, Arena arena) {
    this.graph = graph;
    this.hunch = hunch;
    this.threads = threads;
    parentCounts = IntArray.allocate(arena, graph.firstParent.length);
    places = IntArray.allocate(arena, graph.places.length);
  }

  void build() {
    PhasedThread.run(
        threads,
        thread -> {
          int from = thread.from(graph.edges.vertices);
          int to = thread.to(graph.edges.vertices);
          graph.countArcs(from, to);
          thread.runOnOneThread(() -> Graph.sum(graph.firstArc));
          graph.listArcs(from, to);
          thread.await();
          claimPlaces(from, to);
          thread.runOnOneThread(this::sumParents);
          int firstArc = graph.firstArc[from];
          places.copyTo(firstArc, graph.places, firstArc, graph.firstArc[to] - firstArc);
          graph.listParents(from, to);
        });
  }

  private void sumParents() {
    parentCounts.copyTo(0, graph.firstParent, 0, graph.firstParent.length);
    Graph.sum(graph.firstParent);
  }

  private void claimPlaces(int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      for (int arc = graph.firstArc[vertex]; arc < graph.firstArc[vertex + 1]; arc++) {
        int target = graph.targets[arc];
        if (graph.isOneWay(vertex, target)) {
          claimPlace(arc, target);
        }
      }
    }
  }

  private void claimPlace(int arc, int target) {
    hunch.atomically(
        tx -> {
          int place = parentCounts.get(tx, target + 1L) + 1;
          parentCounts.set(tx, target + 1L, place);
          places.set(tx, arc, place);
        });
  }
}

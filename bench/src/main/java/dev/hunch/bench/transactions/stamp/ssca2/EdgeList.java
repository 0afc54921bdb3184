package dev.hunch.bench.transactions.stamp.ssca2;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The input: edges sorted by source and then by target, so that parallel ones are neighbours. An
 * edge's index stands for its weight, at which kernel 1 never looks. Immutable.
 */
final class EdgeList {
  final int vertices;

  /** The number of edges when parallel ones count as one. */
  final int arcs;

  final int[] sources;
  final int[] targets;

  /** Takes {@linkplain #edge packed} edges, and sorts them in place. */
  EdgeList(int vertices, long[] edges) {
    Arrays.parallelSort(edges);
    this.vertices = vertices;
    sources = Arrays.stream(edges).mapToInt(edge -> (int) (edge >>> Integer.SIZE)).toArray();
    targets = Arrays.stream(edges).mapToInt(edge -> (int) edge).toArray();
    arcs = (int) IntStream.range(0, edges.length).filter(this::startsArc).count();
  }

  static long edge(int source, int target) {
    return (long) source << Integer.SIZE | target;
  }

  int size() {
    return sources.length;
  }

  /** The first edge whose source is {@code vertex} or a later one. */
  int firstFrom(int vertex) {
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (sources[middle] < vertex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Whether {@code edge} is the first of its parallel edges. */
  boolean startsArc(int edge) {
    return edge == 0 || targets[edge] != targets[edge - 1] || sources[edge] != sources[edge - 1];
  }
}

package dev.hunch.bench.transactions.stamp.ssca2;

import java.util.Arrays;

/**
 * The adjacency arrays, and the phases of building them that both versions share. An arc stands for
 * all the parallel edges from one vertex to another. A vertex lists the arcs that leave it, and its
 * parents: the vertices that have an arc to it and none back. Together they are all its neighbours.
 *
 * <p>A phase takes a range of vertices and writes only what belongs to them or their arcs, so
 * threads need only wait for each other between phases. The exception is an arc's claim to a place
 * among its target's parents, which each version makes in its own way.
 */
final class Graph {
  final EdgeList edges;

  /**
   * The index at which each vertex's arcs begin, and last the number of arcs. Until it is summed,
   * entry {@code v + 1} holds the number of arcs of vertex {@code v}.
   */
  final int[] firstArc;

  /** Like {@link #firstArc}, for {@link #parents}. */
  final int[] firstParent;

  // By arc: its target; its first edge; and its place among the target's parents from 1, or 0.
  final int[] targets;
  final int[] firstEdge;
  final int[] places;

  final int[] parents;

  Graph(EdgeList edges) {
    this.edges = edges;
    firstArc = new int[edges.vertices + 1];
    firstParent = new int[edges.vertices + 1];
    targets = new int[edges.arcs];
    firstEdge = new int[edges.arcs];
    places = new int[edges.arcs];
    parents = new int[edges.arcs];
  }

  /** Turns counts into the indexes at which lists begin. */
  static void sum(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  void countArcs(int from, int to) {
    for (int edge = edges.firstFrom(from), end = edges.firstFrom(to); edge < end; edge++) {
      if (edges.startsArc(edge)) {
        firstArc[edges.sources[edge] + 1]++;
      }
    }
  }

  void listArcs(int from, int to) {
    int arc = firstArc[from];
    for (int edge = edges.firstFrom(from), end = edges.firstFrom(to); edge < end; edge++) {
      if (edges.startsArc(edge)) {
        targets[arc] = edges.targets[edge];
        firstEdge[arc++] = edge;
      }
    }
  }

  /** Whether an arc has none that leads back. */
  boolean isOneWay(int source, int target) {
    return Arrays.binarySearch(targets, firstArc[target], firstArc[target + 1], source) < 0;
  }

  void listParents(int from, int to) {
    for (int vertex = from; vertex < to; vertex++) {
      for (int arc = firstArc[vertex]; arc < firstArc[vertex + 1]; arc++) {
        if (places[arc] > 0) {
          parents[firstParent[targets[arc]] + places[arc] - 1] = vertex;
        }
      }
    }
  }
}

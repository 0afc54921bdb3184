package dev.hunch.bench.transactions.stamp.ssca2;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.util.Arrays;
import java.util.BitSet;

/** Checks adjacency arrays against the edge list that they were built from. */
final class GraphCheck {
  private GraphCheck() {}

  static String check(Graph graph, int pathLength) {
    checkArcs(graph);
    int oneWay = checkParents(graph);
    return "%,d arcs, %,d of them one-way; %,d vertices within %d of vertex 0"
        .formatted(graph.edges.arcs, oneWay, reach(graph, pathLength), pathLength);
  }

  private static void checkArcs(Graph graph) {
    EdgeList edges = graph.edges;
    int arc = 0;
    int edge = 0;
    for (int vertex = 0; vertex < edges.vertices; vertex++) {
      boolean right = graph.firstArc[vertex] == arc;
      for (; edge < edges.size() && edges.sources[edge] == vertex; edge++) {
        if (edges.startsArc(edge)) {
          right &= graph.targets[arc] == edges.targets[edge] && graph.firstEdge[arc] == edge;
          arc++;
        }
      }
      if (!right || graph.firstArc[vertex + 1] != arc) {
        throw new WrongAnswerException("the arcs of vertex " + vertex + " are not its edges");
      }
    }
  }

  /** Sources are visited in order, so each must be the next in its target's sorted list. */
  private static int checkParents(Graph graph) {
    int vertices = graph.edges.vertices;
    int[] sorted = graph.parents.clone();
    for (int vertex = 0; vertex < vertices; vertex++) {
      int from = graph.firstParent[vertex];
      int to = graph.firstParent[vertex + 1];
      if (from < 0 || from > to || to > sorted.length) {
        throw wrongParents(vertex);
      }
      Arrays.sort(sorted, from, to);
    }
    int[] next = graph.firstParent.clone();
    for (int source = 0; source < vertices; source++) {
      for (int arc = graph.firstArc[source]; arc < graph.firstArc[source + 1]; arc++) {
        int target = graph.targets[arc];
        if (graph.isOneWay(source, target)
            && (next[target] == graph.firstParent[target + 1]
                || sorted[next[target]++] != source)) {
          throw wrongParents(target);
        }
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (next[vertex] != graph.firstParent[vertex + 1]) {
        throw wrongParents(vertex);
      }
    }
    return graph.firstParent[vertices];
  }

  private static WrongAnswerException wrongParents(int vertex) {
    return new WrongAnswerException("vertex " + vertex + " has the wrong parents");
  }

  /** Counts the vertices at most {@code steps} arcs from vertex 0. */
  private static int reach(Graph graph, int steps) {
    var reached = new BitSet();
    reached.set(0);
    var frontier = (BitSet) reached.clone();
    for (int step = 0; step < steps && !frontier.isEmpty(); step++) {
      var further = new BitSet();
      frontier.stream()
          .flatMap(v -> Arrays.stream(graph.targets, graph.firstArc[v], graph.firstArc[v + 1]))
          .forEach(further::set);
      further.andNot(reached);
      reached.or(further);
      frontier = further;
    }
    return reached.cardinality();
  }
}

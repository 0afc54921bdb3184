package dev.hunch.bench.transactions.stamp.ssca2;

/** The sequential version. */
final class PlainBuilder {
  private PlainBuilder() {}

  static void build(Graph graph) {
    int vertices = graph.edges.vertices;
    graph.countArcs(0, vertices);
    Graph.sum(graph.firstArc);
    graph.listArcs(0, vertices);
    claimPlaces(graph);
    Graph.sum(graph.firstParent);
    graph.listParents(0, vertices);
  }

  private static void claimPlaces(Graph graph) {
    for (int vertex = 0; vertex < graph.edges.vertices; vertex++) {
      for (int arc = graph.firstArc[vertex]; arc < graph.firstArc[vertex + 1]; arc++) {
        int target = graph.targets[arc];
        if (graph.isOneWay(vertex, target)) {
          graph.places[arc] = ++graph.firstParent[target + 1];
        }
      }
    }
  }
}

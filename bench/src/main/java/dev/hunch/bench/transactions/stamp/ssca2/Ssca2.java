package dev.hunch.bench.transactions.stamp.ssca2;

import dev.hunch.Hunch;
import dev.hunch.bench.cli.Bounds;
import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.Flags;
import java.lang.foreign.Arena;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Turns the edge list of a directed multigraph into adjacency arrays. */
@Command(name = "ssca2", description = "Builds the adjacency arrays of a graph of linked cliques.")
public final class Ssca2 implements Application {
  private static final int LARGEST_SCALE = 22;
  private static final int MOST_PARALLEL_EDGES = 100;

  @Option(names = "-s", paramLabel = "N", description = "There are 2^N vertices (default: 20).")
  private int scale = 20;

  @Option(
      names = "-i",
      paramLabel = "P",
      description = "The probability of edges between cliques (default: 0.5).")
  private double betweenCliques = 0.5;

  @Option(
      names = "-u",
      paramLabel = "P",
      description = "The probability that an edge in a clique is one-way (default: 0.1).")
  private double oneWay = 0.1;

  @Option(
      names = "-p",
      paramLabel = "N",
      description = "The most parallel edges between two vertices (default: 3).")
  private int parallelEdges = 3;

  @Option(
      names = "-l",
      paramLabel = "N",
      description = "The answer counts the vertices within N edges of vertex 0 (default: 3).")
  private int pathLength = 3;

  @Override
  public SequencedMap<String, String> configurations() {
    SequencedMap<String, String> flags = new LinkedHashMap<>();
    flags.put("ssca2", "-s13 -i1.0 -u1.0 -l3 -p3");
    flags.put("ssca2+", "-s14 -i1.0 -u1.0 -l9 -p9");
    flags.put("ssca2++", "-s20 -i1.0 -u1.0 -l3 -p3");
    return flags;
  }

  @Override
  public Problem load() {
    Bounds.require("-s", scale, 1, LARGEST_SCALE);
    Flags.requireShare("-i", betweenCliques);
    Flags.requireShare("-u", oneWay);
    Bounds.require("-p", parallelEdges, 1, MOST_PARALLEL_EDGES);
    Bounds.require("-l", pathLength, 0, Integer.MAX_VALUE);
    return new Ssca2Problem(
        Generator.generate(scale, betweenCliques, oneWay, parallelEdges), pathLength);
  }

  private record Ssca2Problem(EdgeList edges, int pathLength) implements Problem {
    @Override
    public String input() {
      return "%,d vertices and %,d edges, generated".formatted(edges.vertices, edges.size());
    }

    @Override
    public Run sequential() {
      var graph = new Graph(edges);
      return run(graph, () -> PlainBuilder.build(graph));
    }

    @Override
    public Run transactional(Hunch hunch, int threads, Arena arena) {
      var graph = new Graph(edges);
      return run(graph, new TxBuilder(graph, hunch, threads, arena)::build);
    }

    private Run run(Graph graph, Runnable build) {
      return Run.of(build, () -> GraphCheck.check(graph, pathLength));
    }
  }
}

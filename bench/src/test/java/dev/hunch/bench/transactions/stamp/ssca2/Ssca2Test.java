package dev.hunch.bench.transactions.stamp.ssca2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.input.BadFileException;
import dev.hunch.bench.transactions.stamp.Application.Problem;
import dev.hunch.bench.transactions.stamp.Solutions;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class Ssca2Test {
  @ParameterizedTest
  @MethodSource(Solutions.ALGORITHMS)
  void bothVersionsAgreeWithABlockForEachOneWayArc(String algorithm) throws BadFileException {
    Problem problem = Solutions.load(new Ssca2(), "-s9 -u0.8");
    Solutions.Solution solution = Solutions.transactional(problem, algorithm, 3);
    assertThat(solution.answer())
        .isEqualTo(Solutions.sequential(problem))
        .contains(" %,d of them one-way".formatted(solution.blocks().commits()));
  }

  /** The counts are those that STAMP 0.9.10 prints. */
  @ParameterizedTest
  @CsvSource({
    "ssca2, 59511",
    "ssca2+, 174768",
    "-s6, 364",
    "-s9, 4082",
    "-s10 -i0.3 -u0.7 -p5, 6000",
    "-s12 -i0 -u0.9 -p2, 23752"
  })
  void hasAsManyEdgesAsStamp(String flags, int edges) throws BadFileException {
    assertThat(Solutions.load(new Ssca2(), flags).input()).contains(" %,d edges".formatted(edges));
  }

  @Test
  void parentsAreTheSourcesOfEdgesWithNoneBack() {
    Graph graph = built();
    Set<List<Integer>> arcs = new HashSet<>();
    for (int edge = 0; edge < graph.edges.size(); edge++) {
      arcs.add(List.of(graph.edges.sources[edge], graph.edges.targets[edge]));
    }
    assertThat(graph.edges.arcs).isEqualTo(arcs.size()).isLessThan(graph.edges.size());
    for (int v = 0; v < graph.edges.vertices; v++) {
      int vertex = v;
      assertThat(Arrays.copyOfRange(graph.parents, graph.firstParent[v], graph.firstParent[v + 1]))
          .containsExactlyInAnyOrder(
              arcs.stream()
                  .filter(arc -> arc.getLast() == vertex && !arcs.contains(arc.reversed()))
                  .mapToInt(List::getFirst)
                  .toArray());
    }
  }

  @Test
  void flagsShapeTheGraphAndTheAnswer() throws BadFileException {
    assertThat(answer("-s6", "-u0", "-i0")).contains(" 0 of them one-way");
    assertThat(answer("-s6", "-u1", "-i0")).matches("(\\d+) arcs, \\1 of them one-way.*");
    assertThat(answer("-s6", "-l0")).contains("; 1 vertices within 0");
    assertThat(answer("-s6", "-u0", "-i1", "-l64")).contains("; 64 vertices within 64");
    assertThat(answer("-s1", "-i0")).startsWith("0 arcs");
  }

  @Test
  void theCheckFindsEachKindOfFlaw() {
    assertFlaw(graph -> graph.targets[3]++, "arcs of vertex");
    assertFlaw(graph -> graph.firstEdge[3]++, "arcs of vertex");
    assertFlaw(graph -> graph.parents[3]++, "wrong parents");
    assertFlaw(graph -> graph.firstParent[graph.edges.vertices]--, "wrong parents");
    assertFlaw(graph -> graph.firstParent[graph.edges.vertices]++, "wrong parents");
  }

  private static String answer(String... flags) throws BadFileException {
    return Solutions.sequential(CommandLine.populateCommand(new Ssca2(), flags).load());
  }

  private static Graph built() {
    var graph = new Graph(Generator.generate(7, 0.5, 0.5, 3));
    PlainBuilder.build(graph);
    return graph;
  }

  private static void assertFlaw(Consumer<Graph> damage, String message) {
    Graph graph = built();
    damage.accept(graph);
    Solutions.assertWrong(() -> GraphCheck.check(graph, 1), message);
  }
}

package dev.hunch.bench.loops.geometry;

import static dev.hunch.bench.loops.geometry.Sites.INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.bench.Comparisons;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.NotApplicableException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DelaunayTest {
  private record Edge(int from, int to) {}

  @ParameterizedTest
  @MethodSource(PointSets.AWKWARD)
  void triangulates(Points points) {
    var sites = new Sites(points);
    long distinct =
        IntStream.range(0, points.count())
            .mapToObj(p -> List.of(points.x(p) + 0.0, points.y(p) + 0.0))
            .distinct()
            .count();
    Map<Edge, Integer> apexes = apexes(sites);
    // Euler's formula for a sphere, which the vertex at infinity closes.
    assertThat(apexes).hasSize(6 * ((int) distinct + 1) - 12);
    apexes.forEach(
        (edge, apex) -> {
          assertThat(apexes.get(new Edge(edge.to, apex))).isEqualTo(edge.from);
          assertDelaunay(sites, edge.from, edge.to, apex, apexes.get(new Edge(edge.to, edge.from)));
        });
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Comparisons.identicalRuns(harness.prepare("delaunay", new Delaunay(points)));
    }
  }

  @ParameterizedTest
  @MethodSource(PointSets.PUBLIC)
  void triangulatesPublicSets(String name) throws Exception {
    triangulates(PointSets.read(name));
  }

  @ParameterizedTest
  @CsvSource({"usa13509.tsp, 26995, 21", "d18512.tsp, 36999, 23"})
  void countsAsQhullDoes(String name, int triangles, int boundaryEdges) throws Exception {
    Map<Edge, Integer> apexes = apexes(new Sites(PointSets.read(name)));
    assertThat(apexes.values()).filteredOn(apex -> apex == INFINITY).hasSize(boundaryEdges);
    assertThat(apexes.size() / 3 - boundaryEdges).isEqualTo(triangles);
  }

  @Test
  void crowdedInsertionsAreSquashedAndRedone() {
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Points grid = PointSets.of(2500, i -> i % 50, i -> Math.floorDiv(i, 50));
      Comparisons.assertIdenticalAndEventually(
          harness.prepare("delaunay", new Delaunay(grid)), runs -> runs.squashesPerRun() > 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "9, 0", "9, 1"})
  void refusesPointsWithoutATriangle(int count, double step) {
    assertThatThrownBy(() -> new Delaunay(PointSets.of(count, i -> step * i, i -> 2 * step * i)))
        .isInstanceOf(NotApplicableException.class)
        .hasMessageContaining("one line");
  }

  /** Checks the triangle a, b, c against the vertex across a, b. Local checks imply the whole. */
  private static void assertDelaunay(Sites s, int a, int b, int c, int across) {
    if (a == INFINITY) {
      assertThat(s.turn(c, b, across)).as("the hull is convex").isGreaterThanOrEqualTo(0);
    } else if (b != INFINITY && c != INFINITY) {
      assertThat(s.turn(a, b, c)).isPositive();
      if (across != INFINITY) {
        assertThat(
                Predicates.inCircle(
                    s.x(a), s.y(a), s.x(b), s.y(b), s.x(c), s.y(c), s.x(across), s.y(across)))
            .isFalse();
      }
    }
  }

  /** Triangulates, and maps each directed edge to the third corner of the triangle on its left. */
  private static Map<Edge, Integer> apexes(Sites sites) {
    var mesh = new Mesh(sites);
    mesh.triangulate();
    int[] form = mesh.canonicalForm();
    Map<Edge, Integer> apexes = new HashMap<>();
    int at = 0;
    for (int vertex = 0; vertex < sites.end(); vertex++) {
      int degree = form[at++];
      for (int i = 0; i < degree; i++) {
        assertThat(apexes.put(new Edge(vertex, form[at + i]), form[at + (i + 1) % degree]))
            .isNull();
      }
      at += degree;
    }
    return apexes;
  }
}

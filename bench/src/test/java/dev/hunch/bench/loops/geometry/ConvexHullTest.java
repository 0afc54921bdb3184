package dev.hunch.bench.loops.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.Comparisons;
import dev.hunch.bench.input.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConvexHullTest {
  private record Point(double x, double y) {
    double turn(Point b, Point c) {
      return Predicates.turn(x, y, b.x, b.y, c.x, c.y);
    }
  }

  @ParameterizedTest
  @MethodSource(PointSets.AWKWARD)
  void findsTheHull(Points points) {
    List<Point> all =
        IntStream.range(0, points.count())
            .mapToObj(p -> new Point(points.x(p), points.y(p)))
            .toList();
    List<Point> hull = hullOf(points);
    assertThat(hull).doesNotHaveDuplicates().hasSizeGreaterThan(2).allMatch(all::contains);
    for (int i = 0; i < hull.size(); i++) {
      Point a = hull.get(i);
      Point b = hull.get((i + 1) % hull.size());
      assertThat(a.turn(b, hull.get((i + 2) % hull.size()))).isPositive();
      assertThat(all).allMatch(point -> a.turn(b, point) >= 0);
    }
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Comparisons.identicalRuns(harness.prepare("hull", ConvexHull.of(points)));
    }
  }

  @ParameterizedTest
  @MethodSource(PointSets.PUBLIC)
  void findsTheHullOfPublicSets(String name) throws Exception {
    findsTheHull(PointSets.read(name));
  }

  @ParameterizedTest
  @CsvSource({"usa13509.tsp, 21", "d18512.tsp, 23"})
  void countsAsQhullDoes(String name, int corners) throws Exception {
    assertThat(hullOf(PointSets.read(name))).hasSize(corners);
  }

  @Test
  void aLongChainKeepsEveryCorner() {
    // Two of three points lie just above the parabola, and are corners only for a while.
    int last = 15_000;
    Points points = PointSets.of(last + 1, i -> i, i -> (double) i * i + (i % 3 == 0 ? 0 : 50));
    assertThat(hullOf(points))
        .isEqualTo(
            IntStream.rangeClosed(0, last / 3)
                .mapToObj(i -> new Point(3.0 * i, 9.0 * i * i))
                .toList());
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Comparisons.identicalRuns(harness.prepare("hull", ConvexHull.of(points)));
    }
  }

  @Test
  void aChainHasRoomForEveryPointInAnyOrder() {
    var points = new Points.Builder(3000);
    IntStream.range(0, 3000).forEach(i -> points.add(-i, (double) i * i));
    assertThat(hullOf(points.build("from right to left"))).hasSize(3000);
  }

  @Test
  void pointsOnALineLeaveItsEnds() {
    assertThat(hullOf(PointSets.of(50, i -> 1, i -> i % 20)))
        .containsExactly(new Point(1, 0), new Point(1, 19));
  }

  @ParameterizedTest
  @CsvSource({"DISC, 0.5, 0.25", "SQUARE, 1, 0.785", "KUZMIN, 1, 0.293", "KUZMIN, 10, 0.9"})
  void distributionsHaveTheirShapes(Distribution distribution, double radius, double share) {
    Points points = distribution.draw(20_000);
    long inside =
        IntStream.range(0, points.count())
            .filter(p -> Math.hypot(points.x(p), points.y(p)) < radius)
            .count();
    assertThat((double) inside / points.count()).isCloseTo(share, within(0.01));
  }

  private static List<Point> hullOf(Points points) {
    var lower = new Chain(points.count());
    var upper = new Chain(points.count());
    ConvexHull.of(points).grow(lower, upper, 0, points.count());
    List<Point> hull = new ArrayList<>();
    for (int i = 0; i < lower.size() - 1; i++) {
      hull.add(new Point(lower.x(i), lower.y(i)));
    }
    for (int i = 0; i < upper.size() - 1; i++) {
      hull.add(new Point(-upper.x(i), -upper.y(i)));
    }
    return hull;
  }
}

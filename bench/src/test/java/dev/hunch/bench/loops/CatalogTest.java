package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.Report;
import dev.hunch.bench.Comparisons;
import dev.hunch.bench.loops.clustering.StreamCluster;
import dev.hunch.bench.loops.harness.Comparison;
import dev.hunch.bench.loops.harness.VersionKind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every workload of the catalog, in every version. */
class CatalogTest {
  /** About the least at which the Fourier transforms still fork. */
  private static final double SCALE = 0.008;

  private static final Pattern VALUES = Pattern.compile("is (\\S+), not (\\S+)");

  static Stream<Arguments> workloadsAndProtocols() {
    return Catalog.generated().stream()
        .flatMap(
            entry ->
                Stream.of("auto", "page-table")
                    .map(protocol -> Arguments.of(entry.name(), protocol, entry)));
  }

  @ParameterizedTest(name = "{0} under {1}")
  @MethodSource("workloadsAndProtocols")
  void speculatesAndGivesThePlainResult(String name, String protocol, Catalog.Entry entry) {
    try (var harness = Comparisons.speculatingHarness(protocol)) {
      Comparison comparison = harness.prepare(name, entry.create(new Inputs(SCALE, 5, 0, null)));
      if (name.equals("recurrence")) {
        assertThat(Comparisons.identicalRuns(comparison).shareAhead()).isZero();
      } else {
        Comparisons.assertIdenticalAndEventually(comparison, Comparisons::speculated);
      }

      if (comparison.kinds().contains(VersionKind.PARALLEL)) {
        comparison.difference(VersionKind.PARALLEL).ifPresent(CatalogTest::assertOnlyRounding);
      }
      comparison.version(VersionKind.HUNCH).reset();
      assertThat(comparison.difference(VersionKind.HUNCH))
          .as("a loop that did not run")
          .isPresent();
    }
  }

  /** A run makes its calls in a cycle of {@code period}; {@code loop} is a place in that cycle. */
  @ParameterizedTest(name = "{0}, loop {1}")
  @CsvSource({
    "spmv, 0, 1",
    "spmv-all, 0, 1",
    "short-loop, 0, 1",
    "bwaves, 0, 1",
    "srad, 0, 2",
    "srad, 1, 2",
    "cg, 0, 3",
    "cg, 2, 3",
    "cfd, 0, 7",
    "cfd, 1, 7",
    "cfd, 2, 7"
  })
  void eachIndependentLoopRunsAhead(String name, int loop, int period) {
    Catalog.Entry entry =
        Catalog.ALL.stream().filter(each -> each.name().equals(name)).findAny().orElseThrow();
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Comparison comparison = harness.prepare(name, entry.create(new Inputs(0.05, 5, 0, null)));
      Comparisons.assertIdenticalAndEventually(
          comparison, _ -> runsAhead(comparison, loop, period));
    }
  }

  /** Its second loop is independent, and would hide that the first one runs in order. */
  @Test
  void theSumsOfStreamClusterRunAhead() {
    try (var harness = Comparisons.speculatingHarness("auto")) {
      Comparison comparison =
          harness.prepare("streamcluster", new StreamCluster(new Inputs(0.05, 5, 0, null)));
      Comparisons.assertIdenticalAndEventually(
          comparison, _ -> runsAhead(comparison, 0, Integer.MAX_VALUE));
    }
  }

  private static boolean runsAhead(Comparison comparison, int loop, int period) {
    List<Report> reports = new ArrayList<>();
    comparison.version(VersionKind.HUNCH).reset();
    comparison.version(VersionKind.HUNCH).run(reports::add);
    assertThat(comparison.difference(VersionKind.HUNCH)).isEmpty();
    return IntStream.iterate(loop, call -> call < reports.size(), call -> call + period)
        .anyMatch(call -> reports.get(call).speculativeIterations() > 0);
  }

  private static void assertOnlyRounding(String difference) {
    Matcher values = VALUES.matcher(difference);
    assertThat(values.find()).as(difference).isTrue();
    assertThat(Double.parseDouble(values.group(1)))
        .isCloseTo(Double.parseDouble(values.group(2)), within(1e-9));
  }
}

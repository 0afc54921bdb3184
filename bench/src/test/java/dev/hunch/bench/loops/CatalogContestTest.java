package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.Report;
import dev.hunch.bench.Contests;
import dev.hunch.bench.loops.clustering.StreamCluster;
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
class CatalogContestTest {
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
    try (var rig = Contests.speculatingRig(protocol)) {
      Contest contest = rig.prepare(name, entry.create(new Inputs(SCALE, 5, 0, null)));
      if (name.equals("recurrence")) {
        assertThat(Contests.identicalRuns(contest).shareAhead()).isZero();
      } else {
        Contests.assertIdenticalAndEventually(contest, Contests::speculated);
      }

      if (contest.rivals().contains(Rival.PARALLEL)) {
        contest.difference(Rival.PARALLEL).ifPresent(CatalogContestTest::assertOnlyRounding);
      }
      contest.version(Rival.HUNCH).reset();
      assertThat(contest.difference(Rival.HUNCH)).as("a loop that did not run").isPresent();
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
    try (var rig = Contests.speculatingRig("auto")) {
      Contest contest = rig.prepare(name, entry.create(new Inputs(0.05, 5, 0, null)));
      Contests.assertIdenticalAndEventually(contest, _ -> runsAhead(contest, loop, period));
    }
  }

  /** Its second loop is independent, and would hide that the first one runs in order. */
  @Test
  void theSumsOfStreamClusterRunAhead() {
    try (var rig = Contests.speculatingRig("auto")) {
      Contest contest =
          rig.prepare("streamcluster", new StreamCluster(new Inputs(0.05, 5, 0, null)));
      Contests.assertIdenticalAndEventually(contest, _ -> runsAhead(contest, 0, Integer.MAX_VALUE));
    }
  }

  private static boolean runsAhead(Contest contest, int loop, int period) {
    List<Report> reports = new ArrayList<>();
    contest.version(Rival.HUNCH).reset();
    contest.version(Rival.HUNCH).run(reports::add);
    assertThat(contest.difference(Rival.HUNCH)).isEmpty();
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

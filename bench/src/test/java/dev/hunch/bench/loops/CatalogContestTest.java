package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.Contests;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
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
      Contests.assertIdenticalAndEventually(contest, Contests::speculated);

      if (contest.rivals().contains(Rival.PARALLEL)) {
        contest.difference(Rival.PARALLEL).ifPresent(CatalogContestTest::assertOnlyRounding);
      }
      contest.version(Rival.HUNCH).reset();
      assertThat(contest.difference(Rival.HUNCH)).as("a loop that did not run").isPresent();
    }
  }

  private static void assertOnlyRounding(String difference) {
    Matcher values = VALUES.matcher(difference);
    assertThat(values.find()).as(difference).isTrue();
    assertThat(Double.parseDouble(values.group(1)))
        .isCloseTo(Double.parseDouble(values.group(2)), within(1e-9));
  }
}

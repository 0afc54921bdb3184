package dev.hunch.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.Hunch;
import dev.hunch.bench.workload.Catalog;
import dev.hunch.bench.workload.Inputs;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every workload of the catalog, in every version. */
class CatalogContestTest {
  private static final Pattern VALUES = Pattern.compile("is (\\S+), not (\\S+)");
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  static Stream<Arguments> workloadsAndProtocols() {
    return Catalog.ALL.stream()
        .flatMap(
            entry ->
                Stream.of("auto", "page-table")
                    .map(protocol -> Arguments.of(entry.name(), protocol, entry)));
  }

  @ParameterizedTest(name = "{0} under {1}")
  @MethodSource("workloadsAndProtocols")
  void speculatesAndGivesThePlainResult(String name, String protocol, Catalog.Entry entry) {
    var settings =
        Hunch.builder().option("hunch.governor", "off").option("hunch.protocol", protocol);
    try (var rig = new Rig(settings, 3)) {
      Contest contest = rig.prepare(name, entry.create(new Inputs(0.02, 5, null)));
      // Whether a worker gets a core during a short loop is up to the operating system.
      long start = System.nanoTime();
      Result result;
      do {
        result = contest.measure(Duration.ZERO);
        assertThat(result.identical()).as("%s", result.differences()).isTrue();
      } while (!speculated(result) && System.nanoTime() - start < PATIENCE.toNanos());
      assertThat(speculated(result)).as(result.of(Rival.HUNCH).reason()).isTrue();

      if (result.has(Rival.PARALLEL)) {
        contest.difference(Rival.PARALLEL).ifPresent(CatalogContestTest::assertOnlyRounding);
      }
      contest.version(Rival.HUNCH).reset();
      assertThat(contest.difference(Rival.HUNCH)).as("a loop that did not run").isPresent();
    }
  }

  private static boolean speculated(Result result) {
    Runs runs = result.of(Rival.HUNCH);
    return runs.shareAhead() > 0 || runs.squashesPerRun() > 0;
  }

  private static void assertOnlyRounding(String difference) {
    Matcher values = VALUES.matcher(difference);
    assertThat(values.find()).as(difference).isTrue();
    assertThat(Double.parseDouble(values.group(1)))
        .isCloseTo(Double.parseDouble(values.group(2)), within(1e-9));
  }
}

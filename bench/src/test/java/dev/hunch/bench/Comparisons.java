package dev.hunch.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.harness.Comparison;
import dev.hunch.bench.loops.harness.Harness;
import dev.hunch.bench.loops.harness.Result;
import dev.hunch.bench.loops.harness.Runs;
import dev.hunch.bench.loops.harness.VersionKind;
import java.time.Duration;
import java.util.function.Predicate;

/** Runs workloads with speculation forced on. */
public final class Comparisons {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private Comparisons() {}

  public static Harness speculatingHarness(String protocol) {
    return new Harness(
        Hunch.builder().option("hunch.governor", "off").option("hunch.protocol", protocol), 3);
  }

  /** Runs a few rounds, which must all give the plain loop's result. */
  public static Runs identicalRuns(Comparison comparison) {
    Result result = comparison.measure(Duration.ZERO);
    assertThat(result.identical()).as("%s", result.differences()).isTrue();
    return result.of(VersionKind.HUNCH);
  }

  /** Repeats the rounds, since it is up to the system whether a worker gets a core in time. */
  public static void assertIdenticalAndEventually(Comparison comparison, Predicate<Runs> wanted) {
    long start = System.nanoTime();
    Runs runs;
    do {
      runs = identicalRuns(comparison);
    } while (!wanted.test(runs) && System.nanoTime() - start < PATIENCE.toNanos());
    assertThat(wanted.test(runs)).as(runs.reason()).isTrue();
  }

  public static boolean speculated(Runs runs) {
    return runs.shareAhead() > 0 || runs.squashesPerRun() > 0;
  }
}

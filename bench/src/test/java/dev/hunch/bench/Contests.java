package dev.hunch.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Contest;
import dev.hunch.bench.loops.Result;
import dev.hunch.bench.loops.Rig;
import dev.hunch.bench.loops.Rival;
import dev.hunch.bench.loops.Runs;
import java.time.Duration;
import java.util.function.Predicate;

/** Runs workloads with speculation forced on. */
public final class Contests {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private Contests() {}

  public static Rig speculatingRig(String protocol) {
    return new Rig(
        Hunch.builder().option("hunch.governor", "off").option("hunch.protocol", protocol), 3);
  }

  /** Runs a few rounds, which must all give the plain loop's result. */
  public static Runs identicalRuns(Contest contest) {
    Result result = contest.measure(Duration.ZERO);
    assertThat(result.identical()).as("%s", result.differences()).isTrue();
    return result.of(Rival.HUNCH);
  }

  /** Repeats the rounds, since it is up to the system whether a worker gets a core in time. */
  public static void assertIdenticalAndEventually(Contest contest, Predicate<Runs> wanted) {
    long start = System.nanoTime();
    Runs runs;
    do {
      runs = identicalRuns(contest);
    } while (!wanted.test(runs) && System.nanoTime() - start < PATIENCE.toNanos());
    assertThat(wanted.test(runs)).as(runs.reason()).isTrue();
  }

  public static boolean speculated(Runs runs) {
    return runs.shareAhead() > 0 || runs.squashesPerRun() > 0;
  }
}

package dev.hunch.bench.loops.synthetic;

import dev.hunch.bench.Contests;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Runs;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class HistogramTest {
  @Test
  void pureReductionsRunAheadWithoutASquash() {
    assertEventually(0, runs -> runs.shareAhead() > 0 && runs.squashesPerRun() == 0);
  }

  @Test
  void sumsThatAreSpelledOutConflict() {
    assertEventually(0.5, runs -> runs.squashesPerRun() > 0);
  }

  private static void assertEventually(double theta, Predicate<Runs> wanted) {
    try (var rig = Contests.speculatingRig("auto")) {
      var histogram = new Histogram(new Inputs(0.05, 1, theta, null));
      Contests.assertIdenticalAndEventually(rig.prepare("rxasrw", histogram), wanted);
    }
  }
}

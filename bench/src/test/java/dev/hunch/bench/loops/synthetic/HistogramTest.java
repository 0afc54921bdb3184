package dev.hunch.bench.loops.synthetic;

import dev.hunch.bench.Comparisons;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.harness.Runs;
import java.util.function.Predicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistogramTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pureReductionsRunAheadWithoutASquash(boolean withTx) {
    assertEventually(withTx, 0, runs -> runs.shareAhead() > 0 && runs.squashesPerRun() == 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sumsThatAreSpelledOutConflict(boolean withTx) {
    assertEventually(withTx, 0.5, runs -> runs.squashesPerRun() > 0);
  }

  private static void assertEventually(boolean withTx, double theta, Predicate<Runs> wanted) {
    try (var harness = Comparisons.speculatingHarness("auto")) {
      var inputs = new Inputs(0.05, 1, theta, null);
      Histogram histogram = withTx ? new HistogramTx(inputs) : new Histogram(inputs);
      Comparisons.assertIdenticalAndEventually(harness.prepare("rxasrw", histogram), wanted);
    }
  }
}

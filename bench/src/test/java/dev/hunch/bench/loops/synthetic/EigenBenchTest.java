package dev.hunch.bench.loops.synthetic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.Comparisons;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.harness.Runs;
import java.util.Arrays;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class EigenBenchTest {
  @Test
  void anIterationMakesExactlyTheAccessesAskedFor() {
    var bench = new EigenBench(inputs(new EigenParameters(3, 2, 4, 1 << 16, 0)));
    int[] hot = new int[bench.length];
    int[] results = new int[10];
    Arrays.fill(hot, 1_000_000);
    bench.transact(hot, results, 9);
    assertThat(results[9]).isEqualTo(3_000_009);
    assertThat(Arrays.stream(hot).filter(cell -> cell != 1_000_000)).hasSize(2 + 4);
  }

  @Test
  void aWriteReplacesAndAReductionAdds() {
    assertThat(cellAfterIteration9(new EigenParameters(0, 3, 0, 1, 0))).isEqualTo(9);
    assertThat(cellAfterIteration9(new EigenParameters(0, 0, 3, 1, 0))).isEqualTo(100 + 3 * 9);
  }

  @Test
  void writesAndReductionsRunAheadWithoutASquash() {
    assertEventually(
        new EigenParameters(0, 2, 8, 1000, 10),
        runs -> runs.shareAhead() > 0 && runs.squashesPerRun() == 0);
  }

  @Test
  void readsOfASmallArrayConflict() {
    assertEventually(new EigenParameters(4, 2, 4, 1000, 10), runs -> runs.squashesPerRun() > 0);
  }

  private static int cellAfterIteration9(EigenParameters parameters) {
    int[] hot = {100};
    new EigenBench(inputs(parameters)).transact(hot, new int[10], 9);
    return hot[0];
  }

  private static void assertEventually(EigenParameters parameters, Predicate<Runs> wanted) {
    try (var harness = Comparisons.speculatingHarness("auto")) {
      EigenBench bench = new EigenBench(inputs(parameters));
      Comparisons.assertIdenticalAndEventually(harness.prepare("eigenbench", bench), wanted);
    }
  }

  private static Inputs inputs(EigenParameters parameters) {
    return new Inputs(0.05, 1, 0, parameters, null);
  }
}

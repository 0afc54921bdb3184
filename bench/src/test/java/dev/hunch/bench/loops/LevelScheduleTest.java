package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.Comparisons;
import dev.hunch.bench.loops.harness.VersionKind;
import dev.hunch.bench.loops.particles.Constraints;
import dev.hunch.bench.loops.sparse.GaussSeidel;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

class LevelScheduleTest {
  @Test
  void splitsOnlyWideLevelsAndKeepsTheirOrder() {
    var schedule = new LevelSchedule(new int[] {0, 1, 0, 2, 0, 1});
    assertThat(schedule.order()).containsExactly(0, 2, 4, 1, 5, 3);
    var ranges = new ConcurrentLinkedQueue<String>();
    try (var pool = new ThreadPool(2)) {
      schedule.run(
          pool,
          3,
          (from, to) -> {
            if (from < to) {
              ranges.add(from + "-" + to);
            }
          });
    }
    assertThat(ranges).hasSize(5).contains("0-1", "1-2", "2-3").endsWith("3-5", "5-6");
  }

  @Test
  void scheduledLoopsGiveThePlainBits() {
    var inputs = new Inputs(0.05, 10, 0, null);
    try (var harness = Comparisons.speculatingHarness("auto")) {
      for (Workload workload : List.of(new GaussSeidel(inputs), new Constraints(inputs))) {
        var comparison = harness.prepare("scheduled", workload);
        comparison.version(VersionKind.PARALLEL).run();
        assertThat(comparison.difference(VersionKind.PARALLEL)).isEmpty();
      }
    }
  }
}

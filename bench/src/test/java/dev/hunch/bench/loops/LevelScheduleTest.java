package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.Contests;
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
    var blocks = new ConcurrentLinkedQueue<String>();
    try (var team = new Team(2)) {
      schedule.run(
          team,
          3,
          (from, to) -> {
            if (from < to) {
              blocks.add(from + "-" + to);
            }
          });
    }
    assertThat(blocks).hasSize(5).contains("0-1", "1-2", "2-3").endsWith("3-5", "5-6");
  }

  @Test
  void scheduledLoopsGiveThePlainBits() {
    var inputs = new Inputs(0.05, 10, 0, null);
    try (var rig = Contests.speculatingRig("auto")) {
      for (Workload workload : List.of(new GaussSeidel(inputs), new Constraints(inputs))) {
        var contest = rig.prepare("scheduled", workload);
        contest.version(Rival.PARALLEL).run();
        assertThat(contest.difference(Rival.PARALLEL)).isEmpty();
      }
    }
  }
}

package dev.hunch.internal.run.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.LongArray;
import dev.hunch.internal.threads.SchedulerHook.Step;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Hand-offs that catch a chunk between two states. */
@Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SlotWindowTest {
  @Test
  void aChunkThatIsHeadBeforeItStartsAndGoesStaleDoesNotWaitForItself() throws Throwable {
    long[] cells = {3, 4};
    LongArray a = LongArray.wrap(cells);
    // The list hides the overlap until the body meets it, which makes that chunk stale.
    List<LongArray> late = List.of(LongArray.wrap(cells));
    List<Long> sums = new ArrayList<>();
    try (Schedule schedule = new Schedule(new Setup(false))) {
      schedule.holdHead(schedule.when(Step.RUN_AHEAD, 1));
      // The caller claims the third chunk only after it has made the second the head.
      schedule.hold(Step.RUN_AHEAD, 1, schedule.when(Step.RUN_AHEAD, 2));

      schedule.run(
          3,
          (tx, i) -> {
            if (i == 1) {
              long sum = a.get(tx, 0) + late.getFirst().get(tx, 1);
              tx.onCommit(() -> sums.add(sum));
            }
          });

      assertThat(sums).containsExactly(7L);
    }
  }
}

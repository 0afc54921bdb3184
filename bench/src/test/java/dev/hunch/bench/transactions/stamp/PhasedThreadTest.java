package dev.hunch.bench.transactions.stamp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhasedThreadTest {
  @Test
  void sharesCoverEveryItemOnceInEachPhase() {
    int[] visits = new int[10];
    List<Integer> totals = new ArrayList<>();
    PhasedThread.run(
        3,
        thread -> {
          for (int phase = 0; phase < 2; phase++) {
            for (int i = thread.from(visits.length); i < thread.to(visits.length); i++) {
              visits[i]++;
            }
            thread.runOnOneThread(() -> totals.add(Arrays.stream(visits).sum()));
          }
        });
    assertThat(visits).containsOnly(2);
    assertThat(totals).containsExactly(10, 20);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aFailureEndsAllThreadsAndIsRethrown(int failing) {
    var failure = new IllegalStateException();
    assertThatThrownBy(
            () ->
                PhasedThread.run(
                    3,
                    thread -> {
                      if (thread.from(3) == failing) {
                        throw failure;
                      }
                      thread.await();
                    }))
        .isSameAs(failure);
  }
}

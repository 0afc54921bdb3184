package dev.hunch.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WarmUpTest {
  @Test
  void oneBriefCallAmongLongOnesDoesNotKeepItGoingForEver() {
    WarmUp warmUp = new WarmUp();
    warmUp.ranWholeCall(100_000);
    warmUp.ranInParallel(100_000);
    assertThat(warmUp.isOverForScheduler()).isFalse();

    warmUp.ranInParallel(2_000_000_000);

    assertThat(warmUp.isOverForScheduler()).isTrue();
  }
}

package dev.hunch.internal.atomic.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.atomic.hardware.Outcome;
import org.junit.jupiter.api.Test;

class RetryPolicyTest {
  private static final long WORST_LOT = -1;

  private final RetryPolicy policy = new RetryPolicy();

  @Test
  void probesThinOutButNeverEndAndOneCommitRestoresAll() {
    fail(RetryPolicy.PATIENCE - 1);
    assertThat(policy.admits(WORST_LOT)).isTrue();
    fail(1);
    assertAdmitsOneIn(16);
    fail(1);
    assertAdmitsOneIn(32);
    fail(1000);
    assertAdmitsOneIn(16_384);

    policy.learn(Outcome.COMMITTED);
    assertThat(policy.admits(WORST_LOT)).isTrue();
  }

  @Test
  void staleReadsDoNotCountAgainstHardware() {
    fail(RetryPolicy.PATIENCE - 1);
    policy.learn(Outcome.VALIDATION);

    assertThat(policy.admits(WORST_LOT)).isTrue();
  }

  private void fail(int blocks) {
    for (int i = 0; i < blocks; i++) {
      policy.learn(Outcome.CAPACITY);
    }
  }

  private void assertAdmitsOneIn(int blocks) {
    long lastAdmitted = Long.divideUnsigned(WORST_LOT, blocks);
    assertThat(policy.admits(lastAdmitted)).isTrue();
    assertThat(policy.admits(lastAdmitted + 1)).isFalse();
  }
}

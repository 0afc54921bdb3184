package dev.hunch.internal.atomic.hardware;

import static dev.hunch.internal.atomic.hardware.Outcome.CAPACITY;
import static dev.hunch.internal.atomic.hardware.Outcome.COMMITTED;
import static dev.hunch.internal.atomic.hardware.Outcome.CONFLICT;
import static dev.hunch.internal.atomic.hardware.Outcome.OTHER;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RetryPolicyTest {
  private static final long WORST_LOT = -1;

  private final RetryPolicy policy = RetryPolicy.forCommits();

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

  @Test
  void onlyTheRetryBitOrAHeldLockAllowsAnotherTry() {
    for (Outcome cause : List.of(Outcome.CONFLICT, Outcome.CAPACITY, Outcome.OTHER)) {
      int retry = cause.code | Outcome.MAY_RETRY;
      assertThat(RetryPolicy.allowsAnother(cause.code, 1)).isFalse();
      assertThat(RetryPolicy.allowsAnother(retry, RetryPolicy.MOST_TRIES - 1)).isTrue();
      assertThat(RetryPolicy.allowsAnother(retry, RetryPolicy.MOST_TRIES)).isFalse();
    }
    assertThat(RetryPolicy.allowsAnother(Outcome.LOCK.code, 1)).isTrue();
  }

  @Test
  void aColdBodyGetsEverMoreDryRunsUntilItCommits() {
    RetryPolicy body = RetryPolicy.forBodies();
    List<Integer> batches = new ArrayList<>();
    for (Outcome last : List.of(OTHER, CAPACITY, OTHER, CONFLICT, COMMITTED, OTHER)) {
      body.learn(last);
      batches.add(body.takeDryRuns(Integer.MAX_VALUE));
    }

    assertThat(batches).containsExactly(1, 4, 16, 0, 0, 1);
  }

  @Test
  void aBodyThatStillAbortsAfterItsWarmUpOnlyProbes() {
    RetryPolicy body = new RetryPolicy(/* warmUpNanos= */ 1);
    body.learn(CAPACITY);
    assertThat(body.takeDryRuns(1)).isOne();
    for (long began = System.nanoTime(); System.nanoTime() == began; ) {
      Thread.onSpinWait();
    }
    for (int i = 0; i < RetryPolicy.PATIENCE; i++) {
      body.learn(CAPACITY);
    }

    assertThat(body.takeDryRuns(1)).isZero();
    assertThat(body.onlyProbes()).isTrue();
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

package dev.hunch.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CopyThrottleTest {
  private static final long MILLISECOND = 1_000_000;
  private static final double LIGHT = 6;
  private static final double HEAVY = 10;

  private final CopyThrottle throttle = new CopyThrottle();

  @Test
  void aLightBodyStaysLightThroughASpellOfNoise() {
    throttle.ran(800 * MILLISECOND, LIGHT);

    throttle.ran(300 * MILLISECOND, HEAVY);

    assertThat(throttle.isLight()).isTrue();
  }

  @Test
  void aBodyThatGrowsHeavyIsSoonSeenToBe() {
    throttle.ran(60_000 * MILLISECOND, LIGHT);

    throttle.ran(1_000 * MILLISECOND, HEAVY);

    assertThat(throttle.isLight()).isFalse();
  }

  @Test
  void slowCallsBeforeTheJitDoNotMakeABodyHeavy() {
    throttle.ran(200 * MILLISECOND, 1000);

    throttle.ran(MILLISECOND, LIGHT);

    assertThat(throttle.isLight()).isTrue();
  }

  @Test
  void aBodyIsMinorOnlyOnceOthersHaveLongTakenMostOfTheTime() {
    CopyThrottle major = new CopyThrottle();
    for (int step = 1; step <= 100; step++) {
      major.ran(20 * MILLISECOND, HEAVY);
      throttle.ran(MILLISECOND, HEAVY);
      if (step == 10) {
        assertThat(throttle.isMinor()).isFalse();
      }
    }

    assertThat(throttle.isMinor()).isTrue();
    assertThat(throttle.hasPermit()).isFalse();
    assertThat(major.isMinor()).isFalse();
  }
}

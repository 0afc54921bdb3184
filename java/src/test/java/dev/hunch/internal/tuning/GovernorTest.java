package dev.hunch.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The governor on a made-up clock. Costs are in nanoseconds per iteration. */
class GovernorTest {
  private static final long SECOND = 1_000_000_000;
  private static final long STRIP_NANOS = 10_000;
  private static final double SEQUENTIAL = 100;

  private long now;
  private final Governor governor = new Governor(true, () -> now);

  @Test
  void aNewBodyStartsSequentiallyWithOneIteration() {
    assertThat(governor.wantsParallel()).isFalse();
    assertThat(governor.hasCompared()).isFalse();
    assertThat(governor.sliceSize()).isOne();
    assertThat(governor.isShort(1)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 55, 90, 99, 110, 300, 10_000})
  void comesCloseToTheFasterWayAfterABoundedWarmUp(double parallel) {
    double best = Math.min(SEQUENTIAL, parallel);

    double coldCost = run(parallel, SECOND);
    double warmCost = run(parallel, 2 * SECOND);

    assertThat(governor.parallelWins()).isEqualTo(parallel <= 90);
    assertThat(1 - best / coldCost).as("share of the first second lost").isLessThan(0.2);
    assertThat(warmCost).isLessThan(1.05 * best);
  }

  @Test
  void givesUpAtOnceWhenSpeculationStopsPaying() {
    run(50, 2 * SECOND);

    run(400, SECOND / 8);

    assertThat(governor.parallelWins()).isFalse();
  }

  @Test
  void noticesWhenSpeculationBeginsToPay() {
    run(400, 10 * SECOND);

    run(50, SECOND / 2);

    assertThat(governor.parallelWins()).isTrue();
  }

  @Test
  void manyBriefCallsAddUpToASample() {
    record(false, 100, 10_000);
    assertThat(governor.wantsParallel()).isFalse();

    for (int call = 0; call < 100; call++) {
      record(false, 100, 10_000);
    }
    assertThat(governor.wantsParallel()).isTrue();
  }

  @Test
  void briefCallsThatLoseOnlyWhileTheSchedulerIsColdComeToRunInParallel() {
    int inParallel = 0;
    for (int call = 0; call < 12_000; call++) {
      boolean shared = governor.wantsParallel();
      long nanos = !shared ? 200_000 : inParallel++ < 3_000 ? 500_000 : 120_000;
      if (shared) {
        governor.ranAhead(100);
        governor.ranWholeCall(nanos);
      }
      record(shared, 2_000, nanos);
    }

    assertThat(governor.parallelWins()).isTrue();
  }

  @Test
  void aLoopIsShortByItsTimeAndNotItsCount() {
    record(false, 1000, 1000);
    assertThat(governor.isShort(1000)).isTrue();
    assertThat(governor.isShort(Long.MAX_VALUE)).isFalse();

    record(false, 1, 1_000_000);
    assertThat(governor.isShort(2)).as("after one slow call, which may be noise").isTrue();
    record(false, 1, 1_000_000);
    assertThat(governor.isShort(2)).isFalse();
  }

  @Test
  void shortCallsAreTimedNowAndThen() {
    assertThat(IntStream.range(0, 10_000).filter(_ -> governor.isDueForTiming()).count())
        .isBetween(10L, 200L);
  }

  @Test
  void aClockThatStandsStillGivesAUsableSlice() {
    record(false, 10, 0);

    assertThat(governor.sliceSize()).isBetween(1L, (long) Integer.MAX_VALUE);
  }

  @Test
  void onlyAProbeOfLongIterationsHasACostToBeat() {
    record(false, 10_000, 1_000_000);
    assertThat(governor.costToBeat()).isInfinite();

    record(false, 1, 8_000_000);
    record(false, 1, 5_000_000);
    assertThat(governor.costToBeat()).isEqualTo(8_000_000);

    record(true, 100_000, 3_000_000);
    assertThat(governor.parallelWins()).isTrue();
    assertThat(governor.costToBeat()).isInfinite();
  }

  @ParameterizedTest
  @ValueSource(longs = {3_000_000, 20_000_000})
  void coldProbesOfLongIterationsLoseLittle(long cost) {
    long lost = 0;
    for (int done = 0; done < 200; ) {
      boolean inParallel = governor.wantsParallel();
      // A probe runs two iterations, and is called off when it is two behind.
      record(inParallel, inParallel ? 2 : 1, inParallel ? 4 * cost : cost);
      done += inParallel ? 2 : 1;
      lost += inParallel ? 2 * cost : 0;
    }

    assertThat(lost).isBetween(1L, 25 * cost);
  }

  @Test
  void probesOfColdCodeWaitForTheJit() {
    // No work is counted as run ahead, so the code stays cold. Each probe loses 20 ms.
    long lost = 0;
    while (now < 2 * SECOND) {
      boolean inParallel = governor.wantsParallel();
      record(inParallel, 10_000, inParallel ? 21_000_000 : 1_000_000);
      lost += inParallel ? 20_000_000 : 0;
    }

    assertThat(governor.hasCompared()).isFalse();
    assertThat(lost).isBetween(now / 20, now / 7);
  }

  @Test
  void timeInOtherCodeCountsAsWaitingForTheJit() {
    record(false, 10_000, 1_000_000);
    while (governor.wantsParallel()) {
      record(true, 10_000, 21_000_000);
    }
    record(false, 400_000, 40_000_000);
    assertThat(governor.wantsParallel()).isFalse();

    now += SECOND;
    record(false, 10_000, 1_000_000);

    assertThat(governor.wantsParallel()).isTrue();
  }

  private void record(boolean inParallel, long iterations, long nanos) {
    now += nanos;
    governor.record(inParallel, iterations, nanos);
  }

  /** Follows the governor for a time, and returns the mean cost. */
  private double run(double parallel, long nanos) {
    long elapsed = 0;
    long done = 0;
    while (elapsed < nanos) {
      boolean inParallel = governor.wantsParallel();
      long iterations =
          inParallel ? (long) (governor.episodeNanos() / parallel) + 1 : governor.sliceSize();
      long took = (long) (iterations * (inParallel ? parallel : SEQUENTIAL));
      if (inParallel) {
        governor.ranAhead(took / STRIP_NANOS);
      }
      record(inParallel, iterations, took);
      elapsed += took;
      done += iterations;
    }
    return (double) elapsed / done;
  }
}

package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.report.RunStats;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.time.Duration;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The times in a {@link Report}. They are held against each other, and never against a speed. */
class ReportTimesTest extends LoopFixture {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final LongArray cells = LongArray.allocate(arena, COUNT + 1);
  private final long[] plain = new long[COUNT + 1];

  @Test
  void partitionsHaveTheirCheckAsASerialStep() {
    assertHasSerialSteps(() -> hunch.forEach(0, COUNT, i -> plain[i] = i));
  }

  @Test
  void aCopyHasSerialSteps() {
    assertHasSerialSteps(() -> hunch.forEach(0, COUNT, i -> plain[i * i % 7] += i));
  }

  @Test
  void aLoopThroughViewsHasSerialSteps() {
    try (Hunch views = Hunches.throughViews().build()) {
      assertHasSerialSteps(() -> views.forRange(0, COUNT, (tx, i) -> cells.add(tx, i, i)));
    }
  }

  @Test
  void aRegionHasItsCommitsAsSerialSteps() {
    try (Hunch views = Hunches.throughViews().build()) {
      assertHasSerialSteps(
          () ->
              views.speculate(tx -> tx.inOrder(t -> cells.add(t, 0, 1), t -> cells.add(t, 1, 1))));
    }
  }

  @Test
  void anUnorderedLoopHasTheBlocksThatRanAloneAsSerialSteps() {
    Report report = timed(() -> hunch.forRangeUnordered(0, 20, (tx, _) -> tx.irrevocable()));

    assertThat(report.serialNanos()).isPositive();
    assertThat(report.speedUp()).isEmpty();
  }

  @Test
  void aCallOnOneThreadIsAllInOrder() {
    try (Hunch alone = Hunches.eager().threads(1).build()) {
      assertInOrder(() -> alone.forEach(0, COUNT, i -> plain[i] = i));
      assertInOrder(() -> alone.forRange(0, COUNT, (tx, i) -> cells.set(tx, i, i)));
      assertInOrder(() -> alone.forRangeUnordered(0, COUNT, (tx, i) -> cells.set(tx, i, i)));
      assertInOrder(() -> alone.speculate(tx -> cells.fill(tx, 1)));
    }
  }

  @Test
  void aBodyThatNeverRanInOrderHasNoSpeedUp() {
    Report report = timed(() -> hunch.forEach(0, COUNT, i -> plain[i] = i));

    assertRanAhead(report);
    assertThat(report.speedUp()).isEmpty();
    assertThat(report.explain()).contains("time: ").doesNotContain("speed-up");
  }

  @Test
  void aGovernedBodyHasOneOnceItRunsAhead() {
    double[] y = new double[20_000];
    IntAction<RuntimeException> body = i -> y[i] = Math.sin(i);
    try (Hunch governed = Hunch.builder().threads(2).build()) {
      Report report =
          firstThat(
              each -> each.speculativeIterations() > 0, () -> governed.forEach(0, y.length, body));

      assertThat(report.speedUp().orElseThrow()).isPositive().isFinite();
      assertThat(report.parallelNanos()).isPositive();
    }
  }

  @Test
  void aShortCallThatWasNotTimedClaimsNothing() {
    IntAction<RuntimeException> body = i -> plain[i]++;
    try (Hunch governed = Hunch.builder().threads(2).build()) {
      Report report =
          firstThat(each -> each.elapsedNanos().isEmpty(), () -> governed.forEach(0, 2, body));

      assertThat(report.speedUp()).isEmpty();
      assertThat(report.explain()).doesNotContain("time: ");
    }
  }

  /** Its time would differ between a run ahead and a run in order. */
  @Test
  void anInnerLoopIsNotTimed() {
    Report outer =
        trusting.forRange(
            0,
            COUNT,
            (tx, i) -> {
              Report inner = hunch.forRange(0, 2, (t, _) -> cells.add(t, i, 0));
              cells.set(tx, i, inner.elapsedNanos().orElse(0) + inner.parallelNanos());
            });

    assertRanAhead(outer);
    assertThat(cells.toArray()).containsOnly(0);
  }

  @Test
  void aCheckedLoopIsTimedButNotCompared() {
    try (Hunch checking = Hunch.builder().option("hunch.check", "on").build()) {
      Report report = timed(() -> checking.forRange(0, COUNT, (tx, i) -> cells.set(tx, i, i)));

      assertThat(report.speedUp()).isEmpty();
    }
  }

  @Test
  void timeInOrderCountsOnBothSidesOfTheSpeedUp() {
    RunStats stats = new RunStats();
    stats.elapsedNanos = 3_000_000;
    stats.sequentialNanos = 5_000_000;
    stats.parallelNanos = 2_000_000;
    stats.serialNanos = 400_000;
    stats.ranInOrder(1_000_000);

    assertThat(new Report(stats).explain())
        .contains(
            "time: 4.000 ms, speed-up 1.50, 50% in parallel episodes, 10% in their serial steps");
  }

  private static void assertHasSerialSteps(Supplier<Report> call) {
    assertThat(firstThat(each -> each.speculativeIterations() > 0, () -> timed(call)).serialNanos())
        .isPositive();
  }

  private static void assertInOrder(Supplier<Report> call) {
    Report report = timed(call);
    assertThat(report.parallelNanos()).isZero();
    assertThat(report.speedUp().orElseThrow()).isPositive().isLessThanOrEqualTo(1);
  }

  /** Checks that each of the call's times lies within the next larger. */
  private static Report timed(Supplier<Report> call) {
    long began = System.nanoTime();
    Report report = call.get();
    long nanos = System.nanoTime() - began;
    long elapsed = report.elapsedNanos().orElseThrow();
    assertThat(elapsed).isBetween(1L, nanos);
    assertThat(report.parallelNanos()).isBetween(0L, elapsed);
    assertThat(report.serialNanos()).isBetween(0L, report.parallelNanos());
    return report;
  }

  private static Report firstThat(Predicate<Report> wanted, Supplier<Report> call) {
    long began = System.nanoTime();
    Report report;
    do {
      report = call.get();
    } while (!wanted.test(report) && System.nanoTime() - began < PATIENCE.toNanos());
    assertThat(report).matches(wanted);
    return report;
  }
}

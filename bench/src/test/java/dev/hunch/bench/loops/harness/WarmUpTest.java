package dev.hunch.bench.loops.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import dev.hunch.bench.loops.harness.WarmUp.Signs;
import dev.hunch.internal.report.Limits;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private static final Duration NO_BOUND = Duration.ofHours(1);

  private final Harness harness = new Harness(Hunch.builder(), 1);
  private final Comparison comparison = harness.prepare("loop", new Counted());

  private long runs;
  private long compiledNanos;

  /** The JIT seems busy during this many more runs. */
  private long busyRuns;

  @AfterEach
  void closeHarness() {
    harness.close();
  }

  @Test
  void eachSignOfWarmingUpIsNamed() {
    assertThat(new Signs(Limits.NEW, 0, 100, 100).stillWarming())
        .get()
        .asString()
        .contains("analysing");
    assertThat(new Signs("", 0.5, 100, 100).stillWarming()).get().asString().contains("JIT");
    assertThat(new Signs("", 0, 80, 100).stillWarming()).get().asString().contains("falling");
  }

  @Test
  void noiseIsNoSign() {
    assertThat(new Signs(Limits.THREADS, 0.05, 98, 100).stillWarming()).isEmpty();
    assertThat(new Signs(Limits.THREADS, 0, 150, 100).stillWarming()).isEmpty();
  }

  @Test
  void roundsDuringWhichTheJitWasBusyAreNotKept() {
    WarmUp warmUp = new WarmUp(comparison, null, NO_BOUND, () -> compiledNanos);
    warmUp.run();
    busyRuns = 100;

    assertThat(warmUp.measure(Duration.ZERO).stillWarming()).isEmpty();
    assertThat(busyRuns).isZero();
  }

  @Test
  void aLoopThatHitsTheBoundIsTimedAndNamed() {
    busyRuns = Long.MAX_VALUE;
    WarmUp warmUp = new WarmUp(comparison, null, Duration.ofMillis(100), () -> compiledNanos);
    warmUp.run();

    assertThat(Summary.of("", List.of(warmUp.measure(Duration.ZERO)), Map.of()))
        .contains(WarmUp.NOTES_TITLE, "loop: the JIT was still compiling at the bound of 0.1 s");
  }

  @Test
  void aGivenTimeIsNotExtended() {
    busyRuns = 100;
    WarmUp warmUp = new WarmUp(comparison, Duration.ZERO, NO_BOUND, () -> compiledNanos);
    warmUp.run();

    assertThat(warmUp.measure(Duration.ZERO).stillWarming())
        .contains("the JIT was still compiling");
    assertThat(runs).as("one to warm up, and three rounds").isEqualTo(4);
  }

  @Test
  void moreWorkloadsGetLessTimeEach() {
    assertThat(WarmUp.boundFor(1)).hasSeconds(10);
    assertThat(WarmUp.boundFor(9)).hasSeconds(5);
    assertThat(WarmUp.boundFor(30)).hasSeconds(3);
  }

  private final class Counted implements Workload {
    @Override
    public String input() {
      return "one cell";
    }

    @Override
    public Version plain() {
      return Version.of(() -> {}, Output.of(new double[1]));
    }

    @Override
    public Version hunch(Hunch hunch, Arena arena) {
      return Version.of(this::count, Output.of(new double[1]));
    }

    private void count() {
      runs++;
      if (busyRuns > 0) {
        busyRuns--;
        compiledNanos += Duration.ofMinutes(1).toNanos();
      }
    }
  }
}

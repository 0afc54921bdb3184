package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.WarmUp.Signs;
import dev.hunch.internal.report.Limits;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private static final Duration NO_BOUND = Duration.ofHours(1);

  private final Rig rig = new Rig(Hunch.builder(), 1);
  private final Contest contest = rig.prepare("loop", new Counted());

  private long runs;
  private long compiledNanos;

  /** The JIT seems busy during this many more runs. */
  private long busyRuns;

  @AfterEach
  void closeRig() {
    rig.close();
  }

  @Test
  void eachSignOfWarmingUpIsNamed() {
    assertThat(new Signs(Limits.NEW, 0, 100, 100).unrest()).get().asString().contains("analysing");
    assertThat(new Signs("", 0.5, 100, 100).unrest()).get().asString().contains("JIT");
    assertThat(new Signs("", 0, 80, 100).unrest()).get().asString().contains("falling");
  }

  @Test
  void noiseIsNoSign() {
    assertThat(new Signs(Limits.THREADS, 0.05, 98, 100).unrest()).isEmpty();
    assertThat(new Signs(Limits.THREADS, 0, 150, 100).unrest()).isEmpty();
  }

  @Test
  void roundsDuringWhichTheJitWasBusyAreNotKept() {
    WarmUp warmUp = new WarmUp(contest, null, NO_BOUND, () -> compiledNanos);
    warmUp.run();
    busyRuns = 100;

    assertThat(warmUp.measure(Duration.ZERO).unrest()).isEmpty();
    assertThat(busyRuns).isZero();
  }

  @Test
  void aLoopThatHitsTheBoundIsTimedAndNamed() {
    busyRuns = Long.MAX_VALUE;
    WarmUp warmUp = new WarmUp(contest, null, Duration.ofMillis(100), () -> compiledNanos);
    warmUp.run();

    assertThat(Summary.of("", List.of(warmUp.measure(Duration.ZERO)), Map.of()))
        .contains(WarmUp.NOTES_TITLE, "loop: the JIT was still compiling at the bound of 0.1 s");
  }

  @Test
  void aGivenTimeIsNotExtended() {
    busyRuns = 100;
    WarmUp warmUp = new WarmUp(contest, Duration.ZERO, NO_BOUND, () -> compiledNanos);
    warmUp.run();

    assertThat(warmUp.measure(Duration.ZERO).unrest()).contains("the JIT was still compiling");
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

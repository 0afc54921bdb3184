package dev.hunch.hazards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.run.views.Setup;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Loops and the initialisation of classes, which happens once and under a lock. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InitialiserTest {
  private static final Setup SETUP = new Setup(true);

  private static final class Squares {
    static final LongArray TABLE = LongArray.wrap(new long[100]);
    static final Report REPORT;

    static {
      try (Hunch hunch = SETUP.hunch(2, 8)) {
        REPORT = hunch.forRange(0, 100, (tx, i) -> TABLE.set(tx, i, (long) i * i));
      }
    }
  }

  private static final class Cubes {
    static final LongArray TABLE = LongArray.wrap(new long[4]);

    static {
      for (int i = 0; i < 4; i++) {
        TABLE.set(i, (long) i * i * i);
      }
    }
  }

  @Test
  void aClassFirstUsedByAChunkThatRunsAheadIsInitialisedInPlace() {
    LongArray out = LongArray.wrap(new long[16]);
    try (Hunch hunch = SETUP.hunch(2, 8)) {
      // The first chunk is held back, so the second is the one that sets off the initialiser.
      Report report =
          hunch.forRange(0, 16, (tx, i) -> out.set(tx, i, i < 8 ? 0 : Cubes.TABLE.get(tx, 3)));

      assertThat(report.speculativeIterations() + report.squashes()).isPositive();
    }
    assertThat(out.toArray()).endsWith(27, 27, 27, 27, 27, 27, 27, 27);
    assertThat(Cubes.TABLE.toArray()).containsExactly(0, 1, 8, 27);
  }

  @Test
  void aLoopInAStaticInitialiserRunsSequentially() {
    assertThat(Squares.TABLE.toArray())
        .isEqualTo(LongStream.range(0, 100).map(i -> i * i).toArray());
    assertThat(Squares.REPORT.speculativeIterations()).isZero();
    assertThat(Squares.REPORT.reason()).contains("static initialiser");
  }

  /** A worker that ran the body would wait for {@link Scaled}, and the loop for the worker. */
  @Test
  void soDoesOneThatHasRunAheadBeforeIfItsBodyMayNeedTheClass() {
    assertThat(fill(false).speculativeIterations()).isPositive();

    assertThat(Scaled.REPORT.reason()).contains("static initialiser");
  }

  private static final class Scaled {
    static final long FACTOR = Long.parseLong("3");
    static final Report REPORT = fill(true);
  }

  private static Report fill(boolean scaled) {
    LongArray out = LongArray.wrap(new long[100]);
    try (Hunch hunch = SETUP.hunch(2, 8)) {
      return hunch.forRange(0, 100, (tx, i) -> out.set(tx, i, scaled ? Scaled.FACTOR : 1));
    }
  }

  /** The body does not need the class, so it runs ahead there, and must not take it for its own. */
  @Test
  void anInitialiserAroundTheLoopIsNotOneThatTheBodySetOff() {
    assertThat(count().toArray()).containsOnly(1);

    assertThat(Counts.ONCE.toArray()).containsOnly(1);
  }

  private static final class Counts {
    static final LongArray ONCE = count();
  }

  private static LongArray count() {
    LongArray out = LongArray.wrap(new long[20_000]);
    long[] spare = new long[1];
    try (Hunch hunch = SETUP.hunch(2, 1)) {
      Report report =
          hunch.forRange(
              0,
              out.intLength(),
              (_, i) -> {
                if (i % 16 == 0) {
                  var _ = LongArray.wrap(spare);
                }
                out.set(i, out.get(i) + 1);
              });
      assertThat(report.speculativeIterations()).isPositive();
    }
    return out;
  }
}

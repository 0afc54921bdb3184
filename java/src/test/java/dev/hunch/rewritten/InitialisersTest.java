package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import org.junit.jupiter.api.Test;

/** Only the caller initialises a class, and only when the {@code for} loop would. */
class InitialisersTest extends RewrittenFixture {
  private static final class Late {
    static final Thread INITIALISER = Thread.currentThread();
    static final long COUNT_THEN = Statics.count;

    static long factor() {
      return 3;
    }
  }

  private static final class Unused {
    static final double FACTOR = Double.parseDouble("no number");
  }

  private static final class Broken {
    static final double FACTOR = Double.parseDouble("no number");
  }

  private static final class Writing {
    static {
      Statics.cells[0] = 5;
    }
  }

  private static final class LoopingWhileInitialised {
    static final long[] SUMS = new long[2];

    static {
      try (Hunch hunch = Hunches.eager().build()) {
        var _ = hunch.forEach(0, N, i -> SUMS[i & 1] += i);
      }
    }
  }

  @Test
  void anInitialiserRunsOnTheCallerAndSeesTheWritesBeforeIt() {
    Statics.count = 0;

    Report report = hunch.forEach(0, N, i -> Statics.count += i < AHEAD ? 1 : Late.factor());

    assertThat(Statics.count).isEqualTo(AHEAD + 3L * (N - AHEAD));
    assertThat(Late.INITIALISER).isSameAs(Thread.currentThread());
    assertThat(Late.COUNT_THEN).isEqualTo(AHEAD);
    assertRanAhead(report);
  }

  @Test
  void aClassThatOnlyStaleDataReachesIsNotInitialised() {
    Report report =
        assertSameResult(
            d ->
                i -> {
                  d.nodes[i].hits = 1;
                  d.total += i == AHEAD && d.nodes[3].hits == 0 ? Unused.FACTOR : d.x[i];
                });

    assertThatThrownBy(() -> assertThat(Unused.FACTOR).isZero())
        .isInstanceOf(ExceptionInInitializerError.class);
    assertRanAhead(report);
    assertSquashed(report);
  }

  @Test
  void anInitialiserThatThrowsDoesSoToTheCaller() {
    long[] count = {0};
    IntAction<RuntimeException> body = i -> count[0] += i == AHEAD ? (long) Broken.FACTOR : 1;

    assertThatThrownBy(() -> hunch.forEach(0, N, body))
        .isInstanceOf(ExceptionInInitializerError.class);
    assertThat(count).containsExactly(AHEAD);
  }

  @Test
  void anInitialiserThatWritesWhatTheBodyOnlyReads() {
    Statics.cells = new double[1];
    double[] sum = {0};

    Report report =
        hunch.forEach(
            0,
            N,
            i -> {
              if (i == AHEAD) {
                var _ = new Writing();
              }
              sum[0] += Statics.cells[0];
            });

    assertThat(sum).containsExactly(5.0 * (N - AHEAD));
    assertRanAhead(report);
  }

  @Test
  void aLoopInAnInitialiser() {
    assertThat(LoopingWhileInitialised.SUMS).containsExactly(249_500, 250_000);
  }
}

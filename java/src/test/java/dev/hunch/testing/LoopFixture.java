package dev.hunch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.lang.foreign.Arena;
import org.junit.jupiter.api.AfterEach;

/** An eager instance and an arena for each test. */
public abstract class LoopFixture {
  /** Enough iterations to fill the window many times. */
  protected static final int COUNT = 1000;

  /** An iteration that is not in the first chunk, but is run ahead before that chunk starts. */
  protected static final int AHEAD = 2 * Hunches.CHUNK + 3;

  protected final Hunch hunch = Hunches.eager().build();

  /** For bodies that use reflection or counters, which would otherwise keep them sequential. */
  protected final Hunch trusting = Hunches.eager().option("hunch.side-effects", "trust").build();

  protected final Arena arena = Arena.ofShared();

  @AfterEach
  final void closeFixture() {
    hunch.close();
    trusting.close();
    arena.close();
  }

  public static void assertRanAhead(Report report) {
    assertThat(report.speculativeIterations()).as("run ahead in: %s", report).isPositive();
  }
}

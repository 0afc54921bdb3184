package dev.hunch.programs;

import java.time.Duration;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Runs generated programs for as long as asked.
 *
 * <pre>mvn test -pl java -Dtest=SoakTest -Dsoak.minutes=10 [-Dsoak.seed=N]</pre>
 *
 * <p>A failure prints the seed with which a soak starts at the trial that failed.
 */
@EnabledIfSystemProperty(named = "soak.minutes", matches = ".+")
class SoakTest {
  /** With fewer, some kind of run may be missing by chance. */
  private static final int LEAST_TRIALS = 150;

  @Test
  void hunchDoesWhatThePlainLoopDoes() {
    double minutes = Double.parseDouble(System.getProperty("soak.minutes"));
    String given = System.getProperty("soak.seed");
    long seed = given == null ? new SplittableRandom().nextLong() : Long.parseLong(given);
    System.out.printf("Soaking for %s minutes with -Dsoak.seed=%d%n", minutes, seed);

    Coverage coverage = new Coverage();
    long end = System.nanoTime() + (long) (minutes * Duration.ofMinutes(1).toNanos());
    long trials = 0;
    while (trials < LEAST_TRIALS || System.nanoTime() - end < 0) {
      Trial.of(seed + trials++).check(coverage);
    }
    System.out.printf("%d trials passed; %s%n", trials, coverage);
    coverage.assertThorough();
  }
}

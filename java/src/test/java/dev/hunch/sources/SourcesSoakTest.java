package dev.hunch.sources;

import java.time.Duration;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Runs generated sources for as long as asked.
 *
 * <pre>mvn test -pl java -Dtest=SourcesSoakTest -Dsoak.minutes=10 [-Dsoak.seed=N]</pre>
 *
 * <p>A failure prints the seed with which a soak starts at the program that failed. With {@code
 * -Dsoak.refusals=true} it also prints the sound programs that did not run ahead.
 */
@EnabledIfSystemProperty(named = "soak.minutes", matches = ".+")
class SourcesSoakTest {
  private static final int BATCH = 300;

  @Test
  void hunchDoesWhatTheForLoopDoes() throws Exception {
    double minutes = Double.parseDouble(System.getProperty("soak.minutes"));
    String given = System.getProperty("soak.seed");
    long seed = given == null ? new SplittableRandom().nextLong() : Long.parseLong(given);
    System.out.printf("Soaking for %s minutes with -Dsoak.seed=%d%n", minutes, seed);

    Coverage coverage = new Coverage();
    long end = System.nanoTime() + (long) (minutes * Duration.ofMinutes(1).toNanos());
    do {
      Trial.checkAll(seed, BATCH, coverage);
      seed += BATCH;
    } while (System.nanoTime() - end < 0);
    System.out.println("Passed: " + coverage);
    coverage.assertThorough();
  }
}

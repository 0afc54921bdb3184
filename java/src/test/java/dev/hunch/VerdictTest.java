package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.report.ArrayNote;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.report.RunStats;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What {@link Report#explain} makes of given times. */
class VerdictTest {
  private static final String NO_GAIN = "no gain: leave this loop plain";

  private static RunStats ranAhead(double speedUp, String limit) {
    RunStats stats = new RunStats();
    stats.iterations = 1000;
    stats.speculativeIterations = 530;
    stats.elapsedNanos = 1_000_000;
    stats.parallelNanos = stats.elapsedNanos;
    stats.sequentialNanos = speedUp * 1e6;
    stats.limit = limit;
    return stats;
  }

  private static List<String> linesOf(RunStats stats) {
    return new Report(stats).explain().lines().toList();
  }

  @Test
  void aGainComesFirst() {
    assertThat(linesOf(ranAhead(1.72, Limits.THREADS)))
        .startsWith("1.7 times the plain loop")
        .contains("limit: the number of threads");
  }

  @Test
  void aLossIsNotPutDownToTheNumberOfThreads() {
    RunStats loss = ranAhead(0.8, Limits.THREADS);

    assertThat(linesOf(loss)).startsWith(NO_GAIN).contains("limit: " + Limits.SLOW_CALL);
    assertThat(new Report(loss).toString()).doesNotContain(Limits.THREADS);
  }

  @Test
  void oneSlowCallDoesNotCondemnALoopThatGains() {
    RunStats probe = ranAhead(1, Limits.THREADS);
    probe.recentSpeedUp = 1.6f;

    assertThat(linesOf(probe))
        .startsWith("no gain in this call, but lately 1.6 times the plain loop");
  }

  @Test
  void thereIsNoVerdictWithoutTimesThatCanBeTrusted() {
    assertThat(linesOf(ranAhead(30, Limits.NEW)).getFirst()).startsWith("no verdict yet");
    assertThat(linesOf(ranAhead(Double.NaN, Limits.THREADS)).getFirst()).startsWith("no verdict:");
  }

  @Test
  void aCallTooShortToTimeHasGainedNothing() {
    RunStats untimed = new RunStats();
    untimed.limit = Limits.SHORT;

    assertThat(linesOf(untimed)).startsWith(NO_GAIN);
  }

  @Test
  void adviceNamesOnlyWhatTheBodyHas() {
    RunStats withTx = ranAhead(0.9, Limits.DEPENDENT);
    RunStats plain = ranAhead(0.9, Limits.DEPENDENT);
    plain.isPlain = true;

    assertThat(new Report(withTx).explain()).contains("use add, multiply, min or max");
    assertThat(new Report(plain).explain()).contains("a[k] += v").doesNotContain("multiply");
  }

  @Test
  void aCallWithoutSquashesShowsNoShareOfThem() {
    RunStats stats = ranAhead(1.5, Limits.THREADS);
    stats.details().arrays = List.of(new ArrayNote("x", "logged", 7, List.of(), List.of()));

    assertThat(linesOf(stats)).contains("array x: logged");
    stats.squashes = 1;
    assertThat(linesOf(stats)).contains("array x: logged; 100% of squashes so far");
  }
}

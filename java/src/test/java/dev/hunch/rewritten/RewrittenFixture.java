package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.N;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/**
 * Runs a body both in a {@code for} loop and in Hunch, and compares the outcomes: what was thrown,
 * the {@link Data}, the {@link Statics}, and all that the body has captured.
 */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class RewrittenFixture {
  /** An iteration that is run ahead before the first chunk starts. */
  static final int AHEAD = 2 * Hunches.CHUNK + 3;

  final Hunch hunch;
  private final DataPair<Data> pair = new DataPair<>(Data::new);

  /** Makes a body that works on some data. It may change the data first. */
  interface Shape extends Function<Data, IntAction<?>> {}

  /** Runs a body in a {@code for} loop. */
  interface PlainLoop<B> {
    void run(Data data, B body) throws Exception;
  }

  /** Runs a body in Hunch. */
  interface HunchLoop<B> {
    Report run(Data data, B body) throws Exception;
  }

  /** Exactly one of the two is null. */
  record Outcome(Report report, Throwable thrown) {}

  RewrittenFixture() {
    this(Hunches.eager());
  }

  RewrittenFixture(Hunch.Builder builder) {
    hunch = builder.build();
  }

  /** Closing waits for a loop that hangs. */
  @AfterEach
  @Timeout(value = 5, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  final void closeHunch() {
    hunch.close();
  }

  /** Changes the data of both loops between two calls. */
  final void change(Consumer<Data> change) {
    pair.change(change);
  }

  /** Compares, for a loop that must not throw, but need not run ahead. */
  final Report assertSameResult(Shape shape) {
    Report report = reportOf(compare(shape));
    assertThat(report.iterations()).isEqualTo(N);
    return report;
  }

  final Report assertRunsAhead(Shape shape) {
    Report report = assertSameResult(shape);
    assertRanAhead(report);
    return report;
  }

  final void assertRunsAheadUnsquashed(Shape shape) {
    Report report = assertRunsAhead(shape);
    assertThat(report.squashes()).as("squashes in: %s", report.explain()).isZero();
  }

  /** For a body with a conflict in the first chunks, which are sure to run ahead. */
  final void assertRunsAheadSquashed(Shape shape) {
    assertSquashed(assertRunsAhead(shape));
  }

  /** For a body with so many conflicts that no iteration need be kept. */
  final void assertSameResultSquashed(Shape shape) {
    assertSquashed(assertSameResult(shape));
  }

  /** For a body that runs ahead, and throws at {@link Data#fault}. */
  final void assertThrowsAtEachFault(Class<? extends Throwable> type, Shape shape) {
    Report sound = assertSameResult(shape);
    for (int fault : new int[] {0, Hunches.CHUNK, AHEAD, 700, N - 1}) {
      change(d -> d.fault = fault);
      assertThat(compare(shape).thrown()).as("at %d", fault).isInstanceOf(type);
    }
    assertRanAhead(sound);
  }

  static void assertRanAhead(Report report) {
    assertThat(report.speculativeIterations()).as("run ahead: %s", report.explain()).isPositive();
  }

  static void assertSquashed(Report report) {
    assertThat(report.squashes()).as("squashes in: %s", report.explain()).isPositive();
  }

  static Report reportOf(Outcome outcome) {
    assertThat(outcome.thrown()).isNull();
    return outcome.report();
  }

  final Outcome compare(Shape shape) {
    return compare(hunch, shape);
  }

  final Outcome compare(Hunch instance, Shape shape) {
    return compare(
        shape,
        (_, body) -> {
          for (int i = 0; i < N; i++) {
            body.run(i);
          }
        },
        (_, body) -> instance.forEach(0, N, body));
  }

  final <B> Outcome compare(Function<Data, B> shape, PlainLoop<B> plain, HunchLoop<B> loop) {
    return pair.compare(shape, plain::run, loop::run);
  }

  /** The file and line of the innermost frame that is in these tests. */
  static String placeOf(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith(Data.class.getPackageName()))
        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
        .findFirst()
        .orElse("no place");
  }
}

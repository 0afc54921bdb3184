package dev.hunch.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import org.junit.jupiter.api.AfterEach;

/** Runs a body both in a {@code for} loop and in {@code forEach}, and compares the outcomes. */
abstract class PlainFixture {
  final Hunch hunch = Hunches.eager().build();
  final Data expected = new Data();
  final Data actual = new Data();

  /** Makes a body that works on some data. It may change the data first. */
  interface Shape {
    IntAction<?> on(Data data);
  }

  @AfterEach
  final void closeHunch() {
    hunch.close();
  }

  /** Returns the report, or null if both loops threw. */
  final Report compare(Shape shape) {
    IntAction<?> plain = shape.on(expected);
    Throwable wanted =
        catchThrowable(
            () -> {
              for (int i = 0; i < Data.N; i++) {
                plain.run(i);
              }
            });
    IntAction<?> body = shape.on(actual);
    Report[] report = new Report[1];
    Throwable thrown = catchThrowable(() -> report[0] = hunch.forEach(0, Data.N, body));

    assertThat(describe(thrown)).isEqualTo(describe(wanted));
    assertThat(actual.snapshot()).isEqualTo(expected.snapshot());
    return report[0];
  }

  /** A message about a segment has its address, which differs between the two. */
  private static String describe(Throwable thrown) {
    return String.valueOf(thrown).replaceAll("0x\\p{XDigit}+", "");
  }

  final void assertRunsAhead(Shape shape) {
    Report report = compare(shape);
    assertThat(report.speculativeIterations()).as("%s", report).isPositive();
    assertThat(report.iterations()).isEqualTo(Data.N);
  }

  /** The reason must name a line of the test, and the cause. */
  final void assertRunsInOrder(String cause, Shape shape) {
    Report report = compare(shape);
    assertThat(report.speculativeIterations()).as("%s", report).isZero();
    assertThat(report.reason()).containsPattern("Test\\.java:\\d+").contains(cause);
  }
}

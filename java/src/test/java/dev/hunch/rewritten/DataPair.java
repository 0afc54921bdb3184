package dev.hunch.rewritten;

import static dev.hunch.rewritten.RewrittenFixture.placeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.Report;
import dev.hunch.rewritten.RewrittenFixture.Outcome;
import dev.hunch.testing.Comparison;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Holds two equal sets of data, one for the plain loop and one for Hunch, and compares the runs.
 */
final class DataPair<D> {
  private static final String LINKAGE_ERROR = "meets (?!StackOverflow|OutOfMemory)\\w+Error";

  final D expected;
  final D actual;

  interface Plain<D, B> {
    void run(D data, B body) throws Exception;
  }

  interface Parallel<D, B> {
    Report run(D data, B body) throws Exception;
  }

  DataPair(Supplier<D> maker) {
    expected = maker.get();
    actual = maker.get();
  }

  void change(Consumer<D> change) {
    change.accept(expected);
    change.accept(actual);
  }

  <B> Outcome compare(Function<D, B> shape, Plain<D, B> plain, Parallel<D, B> loop) {
    Statics.reset();
    B plainBody = shape.apply(expected);
    Throwable wanted = catchThrowable(() -> plain.run(expected, plainBody));
    State plainState = new State(expected, Statics.snapshot(), plainBody);

    Statics.reset();
    B body = shape.apply(actual);
    Report[] report = new Report[1];
    Throwable thrown = catchThrowable(() -> report[0] = loop.run(actual, body));
    State state = new State(actual, Statics.snapshot(), body);

    if (!describe(thrown).equals(describe(wanted))) {
      throw new AssertionError("Threw " + describe(thrown) + ", not " + describe(wanted), thrown);
    }
    assertThat(Comparison.firstDifference(plainState, state)).isNull();
    if (report[0] != null) {
      // A copy that fails to link still gives the right result, since the caller takes over.
      assertThat(report[0].explain()).doesNotContainPattern(LINKAGE_ERROR);
    }
    return new Outcome(report[0], thrown);
  }

  private record State(Object data, List<Object> statics, Object captured) {}

  /** A message about a segment has its address, which differs between the two. */
  private static String describe(Throwable thrown) {
    if (thrown == null) {
      return "nothing";
    }
    return thrown.toString().replaceAll("0x\\p{XDigit}+", "") + " at " + placeOf(thrown);
  }
}

package dev.hunch.plain;

import static dev.hunch.plain.Data.N;
import static dev.hunch.testing.LoopFixture.assertRanAhead;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.io.CharArrayWriter;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A loop that runs on several threads throws the first exception, and leaves no later write. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExceptionsTest extends PlainFixture {
  /** In the caller's partition, at the start of a worker's, inside one, and last. */
  private static IntStream places() {
    return IntStream.of(0, 40, N / 3, N / 2, N - 1);
  }

  /** The shape must run ahead on good data, so that the bad index meets threads at work. */
  private void assertExactAt(int place, Shape shape) {
    assertRunsAhead(shape);
    for (Data data : List.of(expected, actual)) {
      data.index[N - 1] = -2;
      data.index[place] = -1;
    }
    assertThat(compare(shape)).isNull();
  }

  @ParameterizedTest
  @MethodSource("places")
  void inAnArray(int place) {
    assertExactAt(
        place,
        d ->
            i -> {
              d.y[i] += 1;
              d.flat[i] += d.x[check(d.index[i])];
            });
  }

  @ParameterizedTest
  @MethodSource("places")
  void betweenTheCellsOfEarlierIterations(int place) {
    assertExactAt(
        place,
        d ->
            i -> {
              d.flat[2 * i] += 1;
              d.flat[2 * i + 7] += check(d.index[i]);
            });
  }

  @ParameterizedTest
  @MethodSource("places")
  void inRowsColumnsFieldsReferencesAndStructs(int place) {
    assertExactAt(
        place,
        d ->
            i -> {
              d.rows[i][0] += 1;
              d.columns[2][i] += 1;
              d.particles[i].hits++;
              d.objects[i] = d.particles[i].hits + "!";
              d.structs.set(JAVA_DOUBLE, 32L * i + 8, d.particles[i].hits + check(d.index[i]));
            });
  }

  private static int check(int index) throws IOException {
    if (index < 0) {
      throw new IOException("index " + index);
    }
    return index;
  }

  @Test
  void pastTheEndOfAnArray() {
    IntFunction<Shape> shiftedBy = shift -> d -> i -> d.y[i + shift] += d.flat[i]++;
    assertRunsAhead(shiftedBy.apply(0));

    assertThat(compare(shiftedBy.apply(100))).isNull();
  }

  @Test
  void atANullRow() {
    Shape shape = d -> i -> d.rows[i][0] += d.y[i]++;
    assertRunsAhead(shape);
    expected.rows[N / 2] = null;
    actual.rows[N / 2] = null;

    assertThat(compare(shape)).isNull();
  }

  @Test
  void atADivisionByZero() {
    IntFunction<Shape> failingAt = place -> d -> i -> d.index[i] = 1000 / (i - place);
    assertRunsAhead(failingAt.apply(-1));

    assertThat(compare(failingAt.apply(50))).isNull();
  }

  @Test
  void atAMisalignedStruct() {
    LongFunction<Shape> withStride =
        stride -> d -> i -> d.structs.set(JAVA_DOUBLE, stride * i, d.y[i]++);
    assertRunsAhead(withStride.apply(16));

    assertThat(compare(withStride.apply(12))).isNull();
  }

  @Test
  void beforeAnIterationThatWouldNeverEnd() {
    Shape spinning =
        d ->
            i -> {
              d.y[i] = check(d.index[i]);
              for (int k = d.index[i]; k != 0; k -= 2) {
                d.y[i]++;
              }
            };
    for (Data data : List.of(expected, actual)) {
      Arrays.fill(data.index, 1);
      data.index[0] = -1;
    }

    assertThat(compare(spinning)).isNull();
  }

  @Test
  void atALayoutThatCannotBeAnElement() {
    ValueLayout.OfInt padded = JAVA_INT.withByteAlignment(8);

    assertThat(compare(d -> i -> d.structs.setAtIndex(padded, 2L * i, (int) d.y[i]++))).isNull();
  }

  @Test
  void inAnArrayThatHunchMayNotLookAt() {
    final class Text extends CharArrayWriter {
      Text() {
        super(N);
      }

      void put(int i) {
        buf[i] = (char) (1000 / (i - 50));
      }

      char last() {
        return buf[N - 1];
      }
    }
    Text text = new Text();

    assertThatThrownBy(() -> hunch.forEach(0, N, i -> text.put(i)))
        .isInstanceOf(ArithmeticException.class);
    assertThat(text.last()).isEqualTo('\0');
  }

  @Test
  void aStopBeforeIterationsWhoseBoundsAreNonsense() {
    int[] trips = new int[30_000];
    Arrays.fill(trips, 1 << 26);
    trips[0] = -1;
    long[] out = new long[trips.length];

    Report report =
        hunch.forEachWhile(
            0,
            trips.length,
            i -> {
              for (int k = 0; k < trips[i]; k++) {
                out[i] = out[i] * 31 + k;
              }
              return trips[i] >= 0;
            });

    assertThat(report.iterations()).isOne();
    assertThat(out).containsOnly(0);
  }

  @Test
  void theExceptionIsMadeOnTheCallersThread() throws IOException {
    int[] index = new int[N];
    double[] y = new double[N];
    IntAction<IOException> body = i -> y[i] = check(index[i]);
    assertRanAhead(hunch.forEach(0, N, body));
    index[N - 1] = -1;

    Throwable thrown = catchThrowable(() -> hunch.forEach(0, N, body));

    assertThat(thrown.getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("theExceptionIsMadeOnTheCallersThread"));
  }

  @Test
  void savedRangesKeepWithinTheBufferLimit() throws Exception {
    int[] index = new int[100_000];
    double[] y = new double[index.length];
    try (Hunch small = Hunches.eager().option("hunch.buffer-limit", "4k").build()) {
      Report report = small.forEach(0, y.length, i -> y[i] += 1 + check(index[i]));

      assertThat(y).containsOnly(1);
      assertThat(report.speculativeIterations()).isGreaterThan(8 * 4096 / Double.BYTES);
      assertThat(report.bufferBytes()).isBetween(1L, 3 * 4096L);
    }
  }
}

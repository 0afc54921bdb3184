package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.hunch.Hunch;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Tx;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An exception from a copy names the same classes, methods and lines as one from the original. */
class StackTraceTest {
  private static final int FAILING = 40;

  private final LongArray a = LongArray.wrap(new long[FAILING]);

  @Test
  void aThrowInTheBody() {
    assertSameTrace(
        IOException.class,
        (tx, i) -> {
          if (i == FAILING) {
            throw new IOException();
          }
          a.set(tx, i, i);
        });
  }

  @Test
  void aBadIndexInTheBody() {
    assertSameTrace(IndexOutOfBoundsException.class, (tx, i) -> a.set(tx, i, i));
  }

  @Test
  void aBadIndexInAHelper() {
    assertSameTrace(IndexOutOfBoundsException.class, (tx, i) -> increment(a, tx, i));
  }

  @Test
  void aBadIndexTwoHelpersDeepAndInAnotherClass() {
    Counter counter = new Counter(a);
    assertSameTrace(
        IndexOutOfBoundsException.class,
        (tx, i) -> {
          counter.count(tx, 0);
          counter.count(tx, i);
        });
  }

  @Test
  void aThrowAfterAHelperHasReturnedOnTheSameLine() {
    Counter counter = new Counter(a);
    assertSameTrace(
        ArithmeticException.class, (tx, i) -> a.set(tx, 1, counter.count(tx, 0) / (FAILING - i)));
  }

  @Test
  void anOuterBodyThatCatchesSeesTheFramesOfAnInnerLoopsHelper() {
    Counter counter = new Counter(a);
    List<String> seen = new ArrayList<>();
    try (Hunch hunch = Recurrence.hunch(1, "auto")) {
      hunch.forRange(
          0,
          1,
          (outer, _) -> {
            try {
              hunch.forRange(0, 1, (tx, _) -> counter.count(tx, -1));
            } catch (IndexOutOfBoundsException e) {
              seen.addAll(framesOfBody(e));
            }
          });
    }
    assertThat(seen).hasSize(3).first().asString().contains(".increment ");
  }

  private record Counter(LongArray cells) {
    int count(Tx tx, int i) {
      increment(cells, tx, 0);
      increment(cells, tx, i);
      return i;
    }
  }

  @Test
  void aNullArrayInAHelper() {
    assertSameTrace(
        NullPointerException.class, (tx, i) -> increment(i == FAILING ? null : a, tx, i));
  }

  @Test
  void theCauseOfAWrappedException() {
    assertSameTrace(
        IOException.class,
        (tx, i) -> {
          try {
            increment(a, tx, i);
          } catch (IndexOutOfBoundsException e) {
            throw new IOException(e);
          }
        });
  }

  private static void increment(LongArray array, Tx tx, int i) {
    array.add(tx, i, 1);
  }

  private static void assertSameTrace(Class<?> type, IntBody<?> body) {
    Throwable ordinary = thrownBy(1, "off", body);
    assertThat(ordinary).isInstanceOf(type);
    assertThat(framesOfBody(ordinary)).isNotEmpty().allMatch(f -> f.matches(".*:\\d+"));
    for (int threads = 1; threads <= 2; threads++) {
      Throwable copied = thrownBy(threads, "auto", body);
      assertThat(copied).isInstanceOf(type);
      assertThat(framesOfBody(copied)).isEqualTo(framesOfBody(ordinary));
      if (ordinary.getCause() != null) {
        assertThat(framesOfBody(copied.getCause())).isEqualTo(framesOfBody(ordinary.getCause()));
      }
    }
  }

  private static Throwable thrownBy(int threads, String specialize, IntBody<?> body) {
    try (Hunch hunch = Recurrence.hunch(threads, specialize)) {
      Report sound = assertDoesNotThrow(() -> hunch.forRange(0, FAILING, body));
      assertThat(sound.reason().contains("not specialised")).isEqualTo(specialize.equals("off"));
      assertThat(sound.speculativeIterations() > 0).as("%s", sound).isEqualTo(threads > 1);
      return catchThrowable(() -> hunch.forRange(0, 2 * FAILING, body));
    }
  }

  private static List<String> framesOfBody(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .dropWhile(frame -> !frame.getClassName().contains("StackTraceTest"))
        .takeWhile(frame -> frame.getClassName().contains("StackTraceTest"))
        .map(
            f ->
                "%s.%s %s:%d"
                    .formatted(
                        f.getClassName(), f.getMethodName(), f.getFileName(), f.getLineNumber()))
        .toList();
  }
}

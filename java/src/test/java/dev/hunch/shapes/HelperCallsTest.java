package dev.hunch.shapes;

import static dev.hunch.shapes.Recurrence.assertSpecialised;
import static dev.hunch.shapes.Recurrence.mix;
import static dev.hunch.shapes.Recurrence.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Tx;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The copy of a helper behaves as a call of the helper does. */
class HelperCallsTest {
  private static final AtomicInteger INITIALISED = new AtomicInteger();

  private record Cells(LongArray array) {
    long at(Tx tx, int i) {
      return array.get(tx, i);
    }
  }

  private static final class Late {
    static {
      INITIALISED.incrementAndGet();
    }

    static void mark(Tx tx, LongArray a, int i) {
      a.set(tx, i, 1);
    }
  }

  @Test
  void callsWithValuesOfEveryWidthBeneathThem() throws Exception {
    assertSpecialised(
        a -> {
          Cells cells = new Cells(a);
          return (tx, i) ->
              a.set(
                  tx,
                  i,
                  (long) (0.0 * (1f + i * cells.at(tx, i) % 2))
                      + mix(sumOf(tx, cells, source(i), 3) / 3, i));
        });
  }

  @Test
  void oneHelperSeveralTimesAndAsItsOwnArgument() throws Exception {
    assertSpecialised(
        a -> {
          Cells cells = new Cells(a);
          return (tx, i) ->
              a.set(tx, i, mix(sumOf(tx, cells, source(i), 1 + (int) sumOf(tx, cells, i, 0)), i));
        });
  }

  /** Has a loop, a switch, several returns, and assigns a parameter. */
  private static long sumOf(Tx tx, Cells cells, int i, int times) {
    if (times == 0) {
      return 0;
    }
    long sum = 0;
    while (times > 0) {
      sum +=
          switch (times--) {
            case 1, 2 -> cells.at(tx, i);
            default -> cells.array().get(tx, i);
          };
    }
    return sum;
  }

  @Test
  void aCallAmongTheArgumentsOfAConstructor() throws Exception {
    assertSpecialised(
        a -> {
          Cells cells = new Cells(a);
          return (tx, i) -> a.set(tx, i, mix(new Boxed(sumOf(tx, cells, source(i), 1)).value(), i));
        });
  }

  private record Boxed(long value) {}

  @Test
  void aNullReceiverThrowsThoughItsHelperNeedsNoField() {
    LongArray a = LongArray.wrap(new long[2]);
    HelperCallsTest absent = null;
    try (Hunch hunch = Recurrence.hunch(1, "auto")) {
      assertThatNullPointerException()
          .isThrownBy(() -> hunch.forRange(0, 2, (tx, i) -> absent.mark(tx, a, i)));
    }
    assertThat(a.toArray()).containsOnly(0);
  }

  private void mark(Tx tx, LongArray a, int i) {
    a.set(tx, i, 1);
  }

  @Test
  void aHelpersClassIsInitialisedByItsFirstCallAndNoSooner() {
    LongArray a = LongArray.wrap(new long[4]);
    try (Hunch hunch = Recurrence.hunch(1, "auto")) {
      for (int end : new int[] {3, 4}) {
        hunch.forRange(
            0,
            end,
            (tx, i) -> {
              if (i == 3) {
                Late.mark(tx, a, i);
              }
            });

        assertThat(INITIALISED).hasValue(end - 3);
      }
    }
    assertThat(a.toArray()).containsExactly(0, 0, 0, 1);
  }
}

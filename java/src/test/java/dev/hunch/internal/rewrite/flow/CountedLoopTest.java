package dev.hunch.internal.rewrite.flow;

import static java.lang.constant.ConstantDescs.CD_int;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Report;
import dev.hunch.internal.buffer.chunk.Guards;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.testing.Hunches;
import java.lang.constant.MethodTypeDesc;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which loops are sure to end, and so may pay for their polls as they start. */
class CountedLoopTest {
  @ParameterizedTest
  @CsvSource({
    "toAnArrayLength, 1",
    "toAnExpression, 1",
    "nested, 1",
    "inclusive, 1",
    "byTwos, 1",
    "downToZero, 1",
    "inclusiveToAnElement, 0",
    "byTwosToAMovingEnd, 0",
    "awayFromItsBound, 0",
    "toACall, 0",
    "steppingBack, 0",
    "skippingTheStep, 0",
    "enteredByAJump, 0",
    "firstInATry, 0"
  })
  void countedLoopsOf(String name, int expected) {
    MethodTypeDesc type = MethodTypeDesc.of(CD_int, CD_int.arrayType(), CD_int);
    MethodCode method = new ClassFiles().resolve(Loops.class, name, type).orElseThrow();

    assertThat(method.hasLoop()).isTrue();
    assertThat(IntStream.range(0, method.elements().size()))
        .filteredOn(end -> CountedLoop.endingAt(method, end).isPresent())
        .hasSize(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 10, 1, false, 10",
    "0, 10, 1, true, 11",
    "0, 9, 2, false, 5",
    "9, 0, -1, true, 10",
    "9, 0, -4, false, 3",
    "5, 0, 1, false, 0",
    "-2147483648, 2147483647, 1, false, 4294967295"
  })
  void trips(int counter, int bound, int step, boolean isInclusive, long expected) {
    assertThat(Guards.trips(counter, bound, step, isInclusive)).isEqualTo(expected);
  }

  @Test
  void whatABoundThrowsReachesTheHandlerRoundItsLoop() {
    int[][] rows = {{1}};
    IntArray results = IntArray.wrap(new int[256]);
    try (Hunch hunch =
        Hunches.eager()
            .option("hunch.side-effects", "trust")
            .option("hunch.specialize", "on")
            .build()) {
      Report report =
          hunch.forRange(
              0,
              results.intLength(),
              (tx, i) -> {
                int result;
                try {
                  result = Loops.firstInATry(rows[0], 0);
                } catch (IndexOutOfBoundsException escaped) {
                  result = 0;
                }
                results.set(tx, i, result);
              });

      assertThat(report.speculativeIterations()).isPositive();
      assertThat(results.toArray()).containsOnly(-1);
    }
  }

  static final class Loops {
    static int toAnArrayLength(int[] values, int sum) {
      for (int i = 0; i < values.length; i++) {
        sum += values[i];
      }
      return sum;
    }

    static int toAnExpression(int[] starts, int row) {
      int sum = 0;
      for (int i = starts[row]; i < starts[row + 1]; i++) {
        if (i % 2 == 0) {
          continue;
        }
        sum += i;
      }
      return sum;
    }

    static int nested(int[] values, int sum) {
      for (int i = 0; i < values.length; i++) {
        for (int j = 0; j < i; j++) {
          sum += values[j];
        }
      }
      return sum;
    }

    static int inclusive(int[] values, int last) {
      for (int i = 0; i <= last; i++) {
        values[0]++;
      }
      return values[0];
    }

    static int byTwos(int[] values, int end) {
      for (int i = 0; i < end; i += 2) {
        values[0]++;
      }
      return values[0];
    }

    static int downToZero(int[] values, int sum) {
      for (int i = values.length - 1; i >= 0; i--) {
        sum += values[i];
      }
      return sum;
    }

    static int inclusiveToAnElement(int[] values, int sum) {
      for (int i = 0; i <= values[0]; i++) {
        sum += i;
      }
      return sum;
    }

    static int byTwosToAMovingEnd(int[] values, int end) {
      for (int i = 0; i < end; i += 2) {
        end += values[0];
      }
      return end;
    }

    static int awayFromItsBound(int[] values, int end) {
      for (int i = 0; i < end; i -= 2) {
        values[0]++;
      }
      return end;
    }

    static int toACall(int[] values, int end) {
      for (int i = 0; i < Math.min(end, values.length); i++) {
        values[i]++;
      }
      return values[0];
    }

    static int steppingBack(int[] values, int end) {
      for (int i = 0; i < end; i++) {
        i -= values[i];
      }
      return end;
    }

    static int skippingTheStep(int[] values, int i) {
      while (i < values.length) {
        if (values[i] == 0) {
          continue;
        }
        i++;
      }
      return i;
    }

    static int enteredByAJump(int[] values, int i) {
      if (i < 0) {
        return 0;
      }
      while (i < values.length) {
        i++;
      }
      return i;
    }

    static int firstInATry(int[] values, int i) {
      try {
        while (i < values[1]) {
          i++;
        }
        return i;
      } catch (IndexOutOfBoundsException noBound) {
        return -1;
      }
    }
  }
}

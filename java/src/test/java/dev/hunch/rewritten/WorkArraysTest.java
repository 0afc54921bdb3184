package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.WIDTH;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** What each iteration writes before it reads is no conflict, and its last values are kept. */
class WorkArraysTest extends RewrittenFixture {
  private static final class Solver {
    private final double[] work = new double[WIDTH];
    private double scale;
    private int length;

    double solve(double[] row, int i) {
      length = 1 + i % WIDTH;
      scale = row[0];
      load(row);
      double sum = 0;
      for (int j = length - 1; j >= 0; j--) {
        sum += work[j];
      }
      return sum;
    }

    private void load(double[] row) {
      for (int j = 0; j < length; j++) {
        work[j] = row[j] * scale;
      }
    }
  }

  @Test
  void anArray() {
    assertRunsAheadUnsquashed(
        d -> {
          double[] work = new double[WIDTH];
          return i -> {
            for (int j = 0; j < WIDTH; j++) {
              work[j] = d.rows[i][j] * d.x[i];
            }
            d.y[i] = work[0] * work[3] - work[1] * work[2];
          };
        });
  }

  @Test
  void anArrayThatIsFilledAndThenSummedInto() {
    assertRunsAheadUnsquashed(
        d -> {
          int[] counts = new int[BINS];
          return i -> {
            Arrays.fill(counts, 0);
            for (int j = i; j < Math.min(N, i + 9); j++) {
              counts[d.bin[j]]++;
            }
            d.y[i] = counts[d.bin[i]];
          };
        });
  }

  @Test
  void anArrayThatIsCopiedIntoAndSorted() {
    assertRunsAheadUnsquashed(
        d -> {
          double[] work = new double[WIDTH];
          return i -> {
            System.arraycopy(d.rows[i], 0, work, 0, WIDTH);
            Arrays.sort(work);
            d.y[i] = work[1];
          };
        });
  }

  @Test
  void aTableOfRows() {
    assertRunsAheadUnsquashed(
        d -> {
          int[][] table = new int[5][5];
          return i -> {
            for (int r = 0; r < 5; r++) {
              for (int c = 0; c < 5; c++) {
                table[r][c] = r == 0 || c == 0 ? d.bin[i] + c : table[r - 1][c] + table[r][c - 1];
              }
            }
            d.y[i] = table[4][4];
          };
        });
  }

  @Test
  void anObjectWithFieldsAndAnArray() {
    assertRunsAheadUnsquashed(
        d -> {
          Solver solver = new Solver();
          return i -> d.y[i] = solver.solve(d.rows[i], i);
        });
  }

  @Test
  void aWorkArrayOfWhichSomeIterationsReadWhatOthersLeft() {
    assertRunsAheadSquashed(
        d -> {
          float[] work = new float[2 * BINS];
          return i -> {
            for (int j = 0; j < (isRare(i) ? 2 * BINS : BINS); j++) {
              work[j] = (float) d.x[i] * j;
            }
            d.y[i] = work[d.bin[i]] + work[BINS + d.bin[i]];
            d.objects[i] = Arrays.copyOfRange(work, 3, BINS + 2);
          };
        });
  }

  @Test
  void aWorkArrayThatIsReplacedBetweenCalls() {
    Shape shape =
        d ->
            i -> {
              Arrays.fill(d.sums, d.x[i]);
              d.sums[d.bin[i] % d.sums.length] = i;
              d.total += d.sums[1];
            };
    assertRunsAheadUnsquashed(shape);
    change(d -> d.sums = new double[3]);
    assertRunsAheadUnsquashed(shape);
    change(d -> d.sums = null);
    assertThat(compare(shape).thrown()).isInstanceOf(NullPointerException.class);
  }

  @Test
  void aStackOfReferences() {
    assertRunsAheadUnsquashed(
        d -> {
          Node[] stack = new Node[BINS];
          return i -> {
            int top = 0;
            while (top <= d.bin[i]) {
              stack[top] = d.nodes[(i + top) % N];
              top++;
            }
            while (top > 0) {
              d.y[i] = d.y[i] / 2 + stack[--top].value;
            }
          };
        });
  }

  @Test
  void staticsAndASegment() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              Statics.total = d.x[i];
              Statics.latest = d.nodes[i];
              Statics.cells[0] = Statics.total * Statics.latest.value;
              d.segment.set(JAVA_DOUBLE, 8, Statics.cells[0] + 1);
              d.y[i] = d.segment.get(JAVA_DOUBLE, 8);
            });
  }

  @Test
  void cellsThatOnlyEarlyIterationsWriteKeepThoseValues() {
    assertRunsAheadUnsquashed(
        d -> {
          double[] work = Data.doubles(64, 9);
          return i -> {
            int length = 60 - i / 17;
            for (int j = 0; j < length; j++) {
              work[j] = d.x[i] + j;
            }
            d.y[i] = work[length / 2];
          };
        });
  }

  @Test
  void aCellThatIsRarelyReadBeforeItIsWritten() {
    assertRunsAheadSquashed(
        d -> {
          double[] work = new double[2];
          return i -> {
            // Every other one that skips the store is the first of its chunk.
            if (i % 24 != 0 || i == 0) {
              work[0] = d.x[i];
            }
            work[1] = work[0] * 2;
            d.y[i] = work[1];
          };
        });
  }

  @Test
  void marksThatEachIterationClearsAgain() {
    assertRunsAheadSquashed(
        d -> {
          boolean[] seen = new boolean[BINS];
          return i -> {
            int end = Math.min(N, i + 5);
            for (int j = i; j < end; j++) {
              d.y[i] += seen[d.bin[j]] ? 0 : 1;
              seen[d.bin[j]] = true;
            }
            for (int j = i; j < end; j++) {
              seen[d.bin[j]] = isRare(i);
            }
          };
        });
  }

  @Test
  void anExceptionLeavesTheValuesOfItsIteration() {
    assertThrowsAtEachFault(
        ArithmeticException.class,
        d -> {
          int[] work = new int[2];
          return i -> {
            work[0] = i;
            work[1] = 5000 / (i - d.fault);
            d.y[i] = work[0] + work[1];
          };
        });
  }
}

package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.WIDTH;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import org.junit.jupiter.api.Test;

/** Inner loops that add to a row, and ones that only look as if they did. */
class SweepsTest extends RewrittenFixture {
  @Test
  void aRowChosenByTheData() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              for (int j = 0; j < WIDTH; j++) {
                d.rows[d.bin[i]][j] += d.x[i] * j;
              }
            });
  }

  @Test
  void rangesOfAnyLengthAndDirection() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              for (int j = 3; j < d.bin[i]; j++) {
                d.y[3 * j + d.bin[i]] -= d.x[i];
              }
              for (int j = 0; j < i % 500; j++) {
                d.y[N - 1 - 2 * j] = d.x[j] + i;
              }
              for (int j = -2; j < 3; j++) {
                d.y[7] += d.x[i] * j;
              }
            });
  }

  @Test
  void rangesOfASegment() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              int row = WIDTH * d.bin[i];
              for (int j = 0; j < WIDTH; j++) {
                double sum = d.segment.getAtIndex(JAVA_DOUBLE, row + j) + d.x[i];
                d.segment.setAtIndex(JAVA_DOUBLE, N / 2 + row + j, sum);
              }
              for (int j = 0; j < WIDTH; j++) {
                d.segment.set(JAVA_INT, 7000 + 8L * j, i + j);
              }
            });
  }

  @Test
  void aRowOrAnOffsetThatChangesInTheLoop() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              for (int j = 0; j < WIDTH; j++) {
                d.rows[j][j] += d.x[i];
              }
              int[] offset = {d.bin[i]};
              for (int j = 0; j < WIDTH; j++) {
                d.y[offset[0] + j] += d.x[i];
                offset[0] += j;
              }
              for (int j = 0, k = 0; j < WIDTH; j++) {
                d.y[j * j + k] += d.x[i];
                k += 2;
              }
            });
  }

  @Test
  void tripsThatSkipTheStoreOrLeave() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              for (int j = 0; j < BINS; j++) {
                if (j != d.bin[i]) {
                  d.sums[j] += d.x[i];
                }
              }
              for (int j = 0; j < BINS; j++) {
                d.sums[j] += d.x[j];
                if (j == d.bin[i]) {
                  break;
                }
              }
              for (int j = 0; j < BINS; j++) {
                d.sums[j] *= 0.5;
                if (j > d.bin[i]) {
                  return;
                }
              }
            });
  }

  @Test
  void twoStoresThatMeet() {
    assertRunsAheadUnsquashed(
        d ->
            i -> {
              for (int j = 0; j < BINS - 1; j++) {
                d.sums[j] += d.x[i];
                d.sums[j + 1] *= 0.75;
              }
            });
  }

  @Test
  void aRowThatEndsTooSoon() {
    assertThrowsAtEachFault(
        ArrayIndexOutOfBoundsException.class,
        d ->
            i -> {
              int length = i == d.fault ? WIDTH + 1 : WIDTH;
              for (int j = 0; j < length; j++) {
                d.rows[d.bin[i]][j] += d.x[i];
              }
            });
  }
}

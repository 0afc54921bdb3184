package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.CELLS;
import static dev.hunch.rewritten.Mesh.N;
import static dev.hunch.rewritten.RewrittenFixture.AHEAD;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.Shortcuts;
import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps whose writes advance through an array, so that most of their reads need no log. */
class PendingRangesTest extends MeshFixture {
  /** From an iteration to the cell that it reads: within a chunk, at its borders, and beyond. */
  private static final int[] DISTANCES = {-1, -15, -16, -17, -33, -70, 0, 1, 16, 40, 900};

  @BeforeEach
  void readAllOver() {
    meshes.change(m -> Arrays.setAll(m.peer, i -> i * 1237 % N));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 16})
  void gaussSeidel(int threads) {
    use(Hunches.eager().threads(threads));
    assertSweeps(m -> i -> m.cells[i] = 0.5 * m.cells[m.peer[i]] + m.x[i]);
  }

  @Test
  void aBackwardSweep() {
    assertSweeps(m -> i -> m.cells[N - 1 - i] = 0.5 * m.cells[N - 1 - m.peer[i]] + m.x[i]);
  }

  @Test
  void twoFrontsInOneArray() {
    meshes.change(m -> m.cells = Data.doubles(3 * N, 9));
    assertSweeps(
        m ->
            i -> {
              m.cells[2 * i + 1] = 0.5 * m.cells[2 * m.peer[i] + 90] + m.x[i];
              m.cells[2 * i + 90] = 0.5 * m.cells[2 * m.peer[i] + 1] - m.x[i];
            });
  }

  @Test
  void aSliceOfASegment() {
    meshes.change(m -> m.segment = m.segment.asSlice(16));
    assertSweeps(
        m ->
            i -> {
              double read = m.segment.getAtIndex(JAVA_DOUBLE, m.peer[i]);
              m.segment.setAtIndex(JAVA_DOUBLE, i, 0.5 * read + m.x[i]);
            });
  }

  @Test
  void aReadThatBeginsBeforeTheRangeAndReachesIntoIt() {
    Function<Mesh, IntAction<?>> shape =
        m ->
            i -> {
              long read = m.segment.get(JAVA_LONG_UNALIGNED, 8L * m.peer[i] + 1);
              m.segment.setAtIndex(JAVA_LONG, i + 1, read * 31 + i);
            };
    Call call = forEach(shape);

    for (int distance : DISTANCES) {
      assertSweepsAt(distance, call);
    }
    assertThat(Shortcuts.hasPendingRange(hunch, shape.apply(meshes.actual), 0, N)).isTrue();
  }

  @Test
  void aStrideAndAnOffsetThatChangeBetweenCalls() {
    meshes.change(m -> m.cells = Data.doubles(3 * N, 9));
    int[] shape = {1, 0};
    Function<Mesh, IntAction<?>> sweep =
        m -> {
          int stride = shape[0];
          int offset = shape[1];
          return i ->
              m.cells[stride * i + offset] = 0.5 * m.cells[stride * m.peer[i] + offset] + m.x[i];
        };
    assertSweeps(sweep);

    readAt(-17);
    for (int[] next : new int[][] {{2, 700}, {0, 5}, {-1, N}, {-2, 2 * N}, {1, 1}}) {
      System.arraycopy(next, 0, shape, 0, 2);
      assertThat(forEach(sweep).report().iterations()).isEqualTo(N);
    }
  }

  @Test
  void aThrowInTheSweep() {
    Function<Mesh, IntAction<?>> shape = m -> i -> m.cells[i] = 0.5 * m.cells[m.peer[i]] + m.x[i];
    assertSweeps(shape);

    for (int fault : new int[] {N - 1, 1001, AHEAD, 0}) {
      meshes.change(m -> m.peer[fault] = fault % 2 == 0 ? -1 : CELLS);
      assertThat(forEach(shape).get().thrown()).isInstanceOf(IndexOutOfBoundsException.class);
    }
  }

  @Test
  void aSecondPathToTheArrayAppears() {
    Function<Mesh, IntAction<?>> shape =
        m ->
            i -> {
              m.cells[i] = 0.5 * m.cells[m.peer[i]] + m.x[i];
              m.others[(i + 920) % N] = m.x[i];
            };
    assertSweeps(shape);

    meshes.change(m -> m.others = m.cells);
    readAt(900);
    assertThat(forEach(shape).report().iterations()).isEqualTo(N);
  }

  @Test
  void readsFarFromTheFrontTakeNoRoom() {
    Report report =
        callUntil(
            forEach(
                m ->
                    i -> {
                      double sum = 0;
                      for (int k = 0; k < 512; k++) {
                        sum += m.cells[(i + N / 2 + m.peer[k] % 256) % N];
                      }
                      m.cells[i] = sum / 600;
                    }),
            call -> call.speculativeIterations() > 0);

    // The reads of a single chunk would take this much, at two words each.
    assertThat(report.bufferBytes()).isLessThan(Hunches.CHUNK * 512 * 16);
  }

  private void assertSweeps(Function<Mesh, IntAction<?>> shape) {
    Call call = forEach(shape);
    callUntil(call, report -> report.speculativeIterations() > 0);
    assertThat(Shortcuts.hasPendingRange(hunch, shape.apply(meshes.actual), 0, N)).isTrue();

    for (int distance : DISTANCES) {
      assertSweepsAt(distance, call);
    }
  }

  private void assertSweepsAt(int distance, Call call) {
    readAt(distance);
    Report report = call.report();
    assertThat(report.iterations()).isEqualTo(N);
    if (-Hunches.CHUNK <= distance && distance < 0) {
      RewrittenFixture.assertSquashed(report);
    }
  }

  private void readAt(int distance) {
    meshes.change(m -> Arrays.setAll(m.peer, i -> Math.floorMod(i + distance, N)));
  }
}

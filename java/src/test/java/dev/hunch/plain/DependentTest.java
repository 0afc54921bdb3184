package dev.hunch.plain;

import static dev.hunch.plain.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.hunch.IntAction;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Loops whose iterations share a cell have the {@code for} loop's outcome, and are told why. */
class DependentTest extends PlainFixture {
  private static final String SHARED_CELL = "another iteration may";

  private static class Holder {
    final double[] cells;

    Holder(double[] cells) {
      this.cells = cells;
    }

    void touch(int i) {
      cells[i] += 1;
    }
  }

  private static final class Smearing extends Holder {
    Smearing(double[] cells) {
      super(cells);
    }

    @Override
    void touch(int i) {
      cells[i + 1] += cells[i];
    }
  }

  @Test
  void aRecurrence() {
    assertRunsInOrder(SHARED_CELL, d -> i -> d.y[i + 1] = d.y[i] / 2);
  }

  @Test
  void aSumInAField() {
    assertRunsInOrder("writes total", d -> i -> d.total += d.x[i]);
  }

  @Test
  void aScatter() {
    assertRunsInOrder(SHARED_CELL, d -> i -> d.y[d.index[i]] += i);
  }

  @Test
  void rowsThatOverlapByOneCell() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              for (int j = 0; j <= 3; j++) {
                d.flat[3 * i + j] = i;
              }
            });
  }

  @Test
  void aStrideThatDoesNotDivideItsRow() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              for (int k = 5 * i; k < 5 * i + 5; k += 3) {
                d.flat[k + 2] += d.flat[k];
              }
            });
  }

  @Test
  void columnsThatComeRoundAgain() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              for (int j = 0; j < 3; j++) {
                d.flat[j * (N - 1) + i] = i;
              }
            });
  }

  @Test
  void columnsOfALoopThatMayThrow() {
    assertRunsInOrder(
        "by columns",
        d ->
            i -> {
              for (int j = 0; j < 3; j++) {
                d.flat[j * N + i] = d.x[d.index[i]];
              }
            });
  }

  @Test
  void columnsOfARowThatEveryIterationReaches() {
    assertRunsInOrder(
        "by columns",
        d -> {
          Arrays.fill(d.rows, d.flat);
          return i -> {
            for (int j = 0; j < 3; j++) {
              d.rows[i][j * N + i] = d.x[d.index[i]];
            }
          };
        });
  }

  @Test
  void aCounterThatBothChoosesARowAndIndexesIt() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          Holder[] holders = {new Holder(d.x), new Holder(d.y)};
          return i -> {
            for (int k = 0; k < 2; k++) {
              holders[k].cells[k] += i;
            }
          };
        });
  }

  @Test
  void anIndexThatWraps() {
    assertRunsInOrder(SHARED_CELL, d -> i -> d.flat[(i * (1 << 30)) >>> 30] = i);
  }

  @Test
  void twoFieldsThatHoldOneArrayFromTheThirdCallOn() {
    Shape shift = d -> i -> d.y[i + 1] = d.x[i] + 1;
    assertRunsAhead(shift);
    assertRunsAhead(shift);
    expected.x = expected.y;
    actual.x = actual.y;

    assertRunsInOrder("through x", shift);
  }

  @Test
  void aStrideThatShrinksBetweenCalls() {
    Shape pairs = d -> i -> d.flat[i * d.width] = d.flat[i * d.width + 1] = i;
    assertRunsAhead(pairs);
    expected.width = 1;
    actual.width = 1;

    assertRunsInOrder(SHARED_CELL, pairs);
  }

  @Test
  void aRowThatAppearsTwice() {
    Shape scale = d -> i -> d.rows[i][0] = d.rows[i][0] / 3 + i;
    assertRunsAhead(scale);
    expected.rows[N - 1] = expected.rows[2];
    actual.rows[N - 1] = actual.rows[2];

    assertRunsInOrder(SHARED_CELL, scale);
  }

  @Test
  void aRowThatIsAlsoAnInput() {
    assertRunsInOrder(
        "through x",
        d -> {
          d.x = d.rows[N / 2];
          return i -> d.rows[i][0] += d.x[0];
        });
  }

  @Test
  void anObjectThatAppearsTwice() {
    assertRunsInOrder(
        "writes position",
        d -> {
          d.particles[N - 1] = d.particles[0];
          return i -> d.particles[i].position = d.particles[i].position / 2 + i;
        });
  }

  @Test
  void aSegmentThatLiesOverAnArray() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          MemorySegment hidden = MemorySegment.ofArray(d.y).asReadOnly();
          return i -> d.y[i + 1] = hidden.getAtIndex(JAVA_DOUBLE, i) + 1;
        });
  }

  @Test
  void slicesThatOverlapByHalfACell() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          MemorySegment later = d.structs.asSlice(4);
          return i -> later.set(JAVA_LONG_UNALIGNED, 8L * i, d.structs.get(JAVA_LONG, 8L * i) + 1);
        });
  }

  @Test
  void aReferenceThatTheIterationReplacesAndThenFollows() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              d.rows[i] = d.y;
              d.rows[i][0] += i;
            });
  }

  @Test
  void aSharedArrayThatGoesThroughObjectsOfTheIterationsOwn() {
    assertRunsInOrder(
        SHARED_CELL,
        d ->
            i -> {
              List<Holder> own = new ArrayList<>();
              own.add(new Smearing(i == 0 ? new double[2] : d.y));
              own.getFirst().touch(i);
            });
  }

  @Test
  void aReceiverOfANewClassInALaterCall() {
    Function<Holder, IntAction<?>> touching = holder -> i -> holder.touch(i);
    assertRunsAhead(d -> touching.apply(new Holder(d.y)));
    assertRunsInOrder(SHARED_CELL, d -> touching.apply(new Smearing(d.y)));
    assertRunsAhead(d -> touching.apply(new Holder(d.y)));
  }

  @Test
  void aHolderChosenByAnIndexThatWraps() {
    assertRunsInOrder(
        SHARED_CELL,
        d -> {
          d.particles[1].hits = 1;
          return i -> d.y[i + d.particles[(d.width * 1_103_515_245) & 1].hits] = d.y[i] + 1;
        });
  }
}

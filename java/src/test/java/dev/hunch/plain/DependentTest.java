package dev.hunch.plain;

import static dev.hunch.plain.Data.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntAction;
import dev.hunch.Report;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * Loops whose iterations share a cell have the {@code for} loop's outcome. In place they would not.
 */
class DependentTest extends PlainFixture {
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

  /** Later iterations must have run first, whether or not they could be kept. */
  private void assertIsTried(Shape shape) {
    Report report = compare(shape);
    assertThat(report.speculativeIterations() + report.squashes()).as("%s", report).isPositive();
  }

  @Test
  void aRecurrence() {
    assertIsTried(d -> i -> d.y[i + 1] = d.y[i] / 2);
  }

  @Test
  void aSumInAField() {
    assertIsTried(d -> i -> d.total += d.x[i]);
  }

  @Test
  void aScatter() {
    assertIsTried(d -> i -> d.y[d.index[i]] += i);
  }

  @Test
  void rowsThatOverlapByOneCell() {
    assertIsTried(
        d ->
            i -> {
              for (int j = 0; j <= 3; j++) {
                d.flat[3 * i + j] = i;
              }
            });
  }

  @Test
  void aStrideThatDoesNotDivideItsRow() {
    assertIsTried(
        d ->
            i -> {
              for (int k = 5 * i; k < 5 * i + 5; k += 3) {
                d.flat[k + 2] += d.flat[k];
              }
            });
  }

  @Test
  void columnsThatComeRoundAgain() {
    assertIsTried(
        d ->
            i -> {
              for (int j = 0; j < 3; j++) {
                d.flat[j * (N - 1) + i] = i;
              }
            });
  }

  @Test
  void columnsOfALoopThatMayThrow() {
    assertIsTried(
        d ->
            i -> {
              for (int j = 0; j < 3; j++) {
                d.flat[j * N + i] = d.x[d.index[i]];
              }
            });
  }

  @Test
  void columnsOfARowThatEveryIterationReaches() {
    assertIsTried(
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
    assertIsTried(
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
    assertIsTried(d -> i -> d.flat[(i * (1 << 30)) >>> 30] = i);
  }

  @Test
  void twoFieldsThatHoldOneArrayFromTheThirdCallOn() {
    Shape shift = d -> i -> d.y[i + 1] = d.x[i] + 1;
    assertRunsAhead(shift);
    assertRunsAhead(shift);
    expected.x = expected.y;
    actual.x = actual.y;

    assertIsTried(shift);
  }

  @Test
  void aStrideThatShrinksBetweenCalls() {
    Shape pairs = d -> i -> d.flat[i * d.width] = d.flat[i * d.width + 1] = i;
    assertRunsAhead(pairs);
    expected.width = 1;
    actual.width = 1;

    assertIsTried(pairs);
  }

  @Test
  void aRowThatAppearsTwice() {
    Shape scale = d -> i -> d.rows[i][0] = d.rows[i][0] / 3 + i;
    assertRunsAhead(scale);
    expected.rows[N - 1] = expected.rows[2];
    actual.rows[N - 1] = actual.rows[2];

    assertIsTried(scale);
  }

  @Test
  void aRowThatIsAlsoAnInput() {
    assertIsTried(
        d -> {
          d.x = d.rows[N / 2];
          return i -> d.rows[i][0] += d.x[0];
        });
  }

  @Test
  void anObjectThatAppearsTwice() {
    assertIsTried(
        d -> {
          d.particles[N - 1] = d.particles[0];
          return i -> d.particles[i].position = d.particles[i].position / 2 + i;
        });
  }

  @Test
  void aSegmentThatLiesOverAnArray() {
    assertRunsInOrder(
        "both as an array and as a segment",
        d -> {
          MemorySegment hidden = MemorySegment.ofArray(d.y).asReadOnly();
          return i -> d.y[i + 1] = hidden.getAtIndex(JAVA_DOUBLE, i) + 1;
        });
  }

  @Test
  void slicesThatOverlapByHalfACell() {
    Report report =
        compare(
            d -> {
              MemorySegment later = d.structs.asSlice(4);
              return i ->
                  later.set(JAVA_LONG_UNALIGNED, 8L * i, d.structs.get(JAVA_LONG, 8L * i) + 1);
            });

    // A worker that starts late finds the iteration before its chunk done, and is right once.
    assertThat(report.squashes()).as("%s", report).isPositive();
    assertThat(report.explain()).contains("conflict: structs");
  }

  @Test
  void aReferenceThatTheIterationReplacesAndThenFollows() {
    assertIsTried(
        d ->
            i -> {
              d.rows[i] = d.y;
              d.rows[i][0] += i;
            });
  }

  @Test
  void aSharedArrayThatGoesThroughObjectsOfTheIterationsOwn() {
    assertIsTried(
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
    assertIsTried(d -> touching.apply(new Smearing(d.y)));
    assertRunsAhead(d -> touching.apply(new Holder(d.y)));
  }

  @Test
  void aHolderChosenByAnIndexThatWraps() {
    assertIsTried(
        d -> {
          d.particles[1].hits = 1;
          return i -> d.y[i + d.particles[(d.width * 1_103_515_245) & 1].hits] = d.y[i] + 1;
        });
  }
}

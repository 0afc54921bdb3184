package dev.hunch.rewritten;

import static dev.hunch.rewritten.Data.BINS;
import static dev.hunch.rewritten.Data.N;
import static dev.hunch.rewritten.Data.isRare;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Identity decides what is the same memory, at each call and whenever a reference changes. */
class AliasesTest extends RewrittenFixture {
  private static class Base {
    double level;
    float[] cells = new float[BINS];
  }

  private static final class Derived extends Base {}

  private static final class Hiding extends Base {
    @SuppressWarnings("HidingField") // It must not be taken for the other.
    double level;
  }

  /** Runs ahead for three calls, and keeps the plain result once the change has been made. */
  private void assertSurvives(Shape shape, Consumer<Data> change) {
    assertSameResult(shape);
    assertSameResult(shape);
    Report before = assertSameResult(shape);
    change(change);
    assertSameResult(shape);
    assertRanAhead(before);
  }

  @Test
  void twoFieldsThatHoldOneArrayFromTheFourthCallOn() {
    assertSurvives(d -> i -> d.y[d.place[i]] += d.x[i], d -> d.x = d.y);
  }

  @Test
  void twoSumsThatBecomeOneArray() {
    assertSurvives(
        d ->
            i -> {
              d.sums[d.bin[i]] += d.x[i];
              d.y[d.bin[i]] -= d.x[N - 1 - i];
            },
        d -> d.sums = d.y);
  }

  @Test
  void aRowThatBecomesTheInput() {
    assertSurvives(
        d -> i -> d.rows[d.bin[i]][i & 3] += d.x[d.bin[i] & 3] / 64, d -> d.x = d.rows[5]);
  }

  @Test
  void twoRowsThatBecomeOne() {
    assertSurvives(
        d -> i -> d.rows[d.place[i]][0] = d.rows[d.place[i]][0] / 3 + i,
        d -> d.rows[d.place[AHEAD]] = d.rows[d.place[3]]);
  }

  @Test
  void anArrayBehindAnObjectThatBecomesTheOutput() {
    change(d -> Arrays.stream(d.nodes).forEach(node -> node.cells = new double[BINS]));

    assertSurvives(
        d -> i -> d.sums[d.bin[i]] += d.nodes[i].cells[0] + 1, d -> d.nodes[AHEAD].cells = d.sums);
  }

  @Test
  void anArrayInAListThatBecomesTheOutput() {
    change(d -> d.log.addAll(List.of(d.rows)));

    assertSurvives(
        d -> i -> d.sums[d.bin[i]] += ((double[]) d.log.get(i))[0], d -> d.log.set(AHEAD, d.sums));
  }

  @Test
  void aHeapSegmentThatComesToLieOverTheOutput() {
    assertSurvives(
        d -> {
          MemorySegment in = MemorySegment.ofArray(d.x).asReadOnly();
          return i -> d.y[d.place[i]] += in.getAtIndex(JAVA_DOUBLE, i);
        },
        d -> d.x = d.y);
  }

  @Test
  void twoHeapSegmentsOverOneArray() {
    assertSurvives(
        d -> {
          MemorySegment in = MemorySegment.ofArray(d.x).asSlice(8);
          MemorySegment out = MemorySegment.ofArray(d.y);
          return i -> out.setAtIndex(JAVA_DOUBLE, d.place[i], in.getAtIndex(JAVA_DOUBLE, i / 2));
        },
        d -> d.x = d.y);
  }

  @Test
  void slicesThatComeToOverlapByHalfACell() {
    assertSurvives(
        d -> {
          MemorySegment in = d.segment.asSlice(d.count == 0 ? 4000 : 4);
          return i -> {
            long value = in.get(JAVA_LONG_UNALIGNED, 8L * d.bin[i]);
            d.segment.setAtIndex(JAVA_LONG, d.bin[N - 1 - i], value + i);
          };
        },
        d -> d.count = 1);
  }

  @Test
  void rowsThatTheLoopSwaps() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              double[] row = d.rows[d.source[i]];
              d.rows[d.source[i]] = d.rows[d.place[i]];
              d.rows[d.place[i]] = row;
              d.rows[d.source[i]][0] += d.x[i];
              d.total += row[0];
            });
  }

  @Test
  void anInputAndAnOutputThatTheLoopSwaps() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              d.y[i] = d.x[Math.max(0, i - 20)] / 3;
              if (isRare(i)) {
                double[] before = d.x;
                d.x = d.y;
                d.y = before;
              }
            });
  }

  @Test
  void aStoredReferenceThatLeadsALaterWriteToTheInput() {
    assertRunsAheadSquashed(
        d ->
            i -> {
              if (isRare(i)) {
                d.rows[i + 20] = d.x;
              }
              d.rows[i][0] += 1;
              d.total += d.x[0];
            });
  }

  @Test
  void aBarrierThatMakesTheInputTheOutput() throws Exception {
    Field x = Data.class.getDeclaredField("x");
    assertRunsAhead(
        d ->
            i -> {
              d.y[d.place[i]] += d.x[d.place[Math.max(0, i - 20)]];
              if (i == 200) {
                x.set(d, d.y);
              }
            });
  }

  @Test
  void aBarrierThatShortensAnArray() throws Exception {
    Field y = Data.class.getDeclaredField("y");
    Outcome outcome =
        compare(
            d ->
                i -> {
                  d.y[i] = d.x[i];
                  d.total += d.x[i];
                  if (i == 200) {
                    y.set(d, new double[250]);
                  }
                });

    assertThat(outcome.thrown()).isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @Test
  void oneFieldThatIsNamedThroughTwoClasses() {
    assertRunsAheadSquashed(
        d -> {
          Derived derived = new Derived();
          Base base = derived;
          return i -> {
            if (isRare(i)) {
              derived.level = d.x[i];
            }
            d.y[i] = base.level;
          };
        });
  }

  @Test
  void twoFieldsOfOneName() {
    assertRunsAhead(
        d -> {
          Hiding hiding = new Hiding();
          Base base = hiding;
          return i -> {
            hiding.level = d.x[i];
            base.level = d.y[i];
            d.total += hiding.level;
          };
        });
  }

  @Test
  void anInheritedArrayThatTwoObjectsHold() {
    assertRunsAhead(
        d -> {
          Base one = new Base();
          Derived two = new Derived();
          two.cells = one.cells;
          return i -> {
            one.cells[d.bin[i]] += (float) d.x[i];
            two.cells[d.bin[i]]++;
          };
        });
  }
}

package dev.hunch.rewritten;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.ByteArray;
import dev.hunch.DoubleArray;
import dev.hunch.FloatArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.IntBody;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.Scratch;
import dev.hunch.Tx;
import dev.hunch.TxHeap;
import dev.hunch.TxSegment;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A body with a {@code Tx} is a plain body that also has a {@code Tx}. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TxBodiesTest extends LoopFixture {
  private static final int CELLS = 64;

  /** All that a body may change. */
  private static final class World {
    final MemorySegment memory = Arena.ofAuto().allocate(JAVA_LONG, COUNT);
    final LongArray longs = LongArray.wrap(memory);
    final List<Object> log = new ArrayList<>();
    final double[] plain = new double[CELLS];
    double sum;
    Tx kept;

    List<Object> outcome(Throwable thrown) {
      return List.of(
          Arrays.toString(longs.toArray()), log, Arrays.toString(plain), sum, "" + thrown);
    }
  }

  @Test
  void sumsIntoAFieldAndAJavaArrayAndAppendsToAList() {
    Report report =
        assertRunsAhead(
            w ->
                (tx, i) -> {
                  w.longs.add(tx, i % 7, i);
                  w.sum += 1.0 / (i + 1);
                  w.plain[i % CELLS] -= 0.1 * i;
                  w.log.add(i);
                });

    assertThat(report.squashes()).isZero();
  }

  @Test
  void independentIterationsRunInPlace() {
    Report report = assertRunsAhead(w -> (tx, i) -> w.longs.add(tx, i, w.longs.get(tx, i) + i));

    assertThat(report.bufferBytes()).isZero();
  }

  @Test
  void independentIterationsAfterAStopAreUndone() {
    Report report =
        assertSameOutcome(
            w ->
                (tx, i) -> {
                  if (i == AHEAD) {
                    tx.stopAfterThis();
                  }
                  w.longs.set(tx, i, 1);
                });

    assertThat(report.bufferBytes()).as("saved by later partitions").isPositive();
  }

  @Test
  void everyAccessorOfDoubles() {
    assertRunsAhead(
        w -> {
          DoubleArray a = DoubleArray.wrap(w.memory);
          return (tx, i) -> {
            double v = Math.sin(i);
            a.set(tx, i, v + a.get(tx, i * 7 % COUNT));
            a.add(tx, 0, v);
            a.addRelaxed(tx, 1, i);
            a.multiply(tx, 2, 1 + v / 9);
            a.min(tx, 3, v);
            a.max(tx, 4, v);
          };
        });
  }

  @Test
  void everyAccessorOfFloats() {
    assertRunsAhead(
        w -> {
          FloatArray a = FloatArray.wrap(w.memory);
          return (tx, i) -> {
            float v = (float) Math.sin(i);
            a.set(tx, i, v + a.get(tx, i * 7 % COUNT));
            a.add(tx, 0, v);
            a.add(tx, 1, v / 3.0);
            a.multiply(tx, 2, 1 + v / 9);
            a.min(tx, 3, v);
            a.max(tx, 4, v);
          };
        });
  }

  @Test
  void everyAccessorOfWholeNumbers() {
    assertRunsAhead(
        w -> {
          IntArray ints = IntArray.wrap(w.memory.asSlice(800, 800));
          ByteArray bytes = ByteArray.wrap(w.memory.asSlice(1600, COUNT));
          return (tx, i) -> {
            int v = i * 0x9e37_79b9 + 3;
            w.longs.add(tx, 0, v);
            w.longs.multiply(tx, 0, v | 1);
            w.longs.min(tx, 1, v);
            w.longs.max(tx, 2, v);
            ints.add(tx, 0, v);
            ints.multiply(tx, 0, v | 1);
            ints.min(tx, 1, v);
            ints.max(tx, 2, v);
            bytes.set(tx, i, (byte) v);
            ints.set(tx, 3, bytes.get(tx, i) >> 1);
            ints.set(4, ints.get(3));
          };
        });
  }

  @Test
  void bulkAccessors() {
    assertRunsAhead(
        w -> {
          IntArray few = IntArray.wrap(w.memory.asSlice(0, 24));
          return (tx, i) -> {
            long[] row = new long[4];
            int at = 8 + i * 13 % 900;
            w.longs.fill(tx, at, at + 2, i);
            w.longs.copyTo(tx, at + 1, row, 1, 3);
            w.longs.copyFrom(tx, at + 5, row, 1, 2);
            w.longs.copyFrom(at + 9, row, 0, 4);
            few.fill(tx, i);
          };
        });
  }

  @Test
  void aTxSegment() {
    assertRunsAhead(
        w -> {
          TxSegment s = TxSegment.wrap(w.memory);
          return (tx, i) -> {
            long at = 8L * (i * 13 % COUNT);
            s.set(tx, JAVA_SHORT, at, (short) i);
            s.set(tx, JAVA_FLOAT, at + 4, s.get(tx, JAVA_SHORT, at) * 0.5f);
          };
        });
  }

  /** The offsets of the last three wrap round to a good one. */
  @ParameterizedTest
  @ValueSource(longs = {-1, COUNT + 1, 1L << 61, Long.MIN_VALUE, -(1L << 62)})
  void aBadIndexThrowsInItsTurn(long bad) {
    List<Function<World, IntBody<?>>> shapes =
        List.of(
            w -> (tx, i) -> w.longs.add(tx, i == AHEAD ? bad : 0, 1),
            w -> (tx, i) -> w.longs.set(tx, i == AHEAD ? bad : i, 1),
            w -> (tx, i) -> w.sum += 1 + w.longs.get(tx, i == AHEAD ? bad : 0),
            w -> (tx, i) -> w.longs.fill(tx, i == AHEAD ? bad : 0, 2, i),
            w -> (tx, i) -> w.longs.copyFrom(tx, i == AHEAD ? bad : 0, new long[] {i}, 0, 1));

    for (Function<World, IntBody<?>> shape : shapes) {
      assertThat(assertSameOutcome(shape)).as("the report of a loop that throws").isNull();
    }
  }

  @Test
  void aNullTxThrowsInItsTurn() {
    assertThat(assertSameOutcome(w -> (tx, i) -> w.longs.add(i == AHEAD ? null : tx, 0, 1)))
        .isNull();
  }

  @Test
  void aTxThatIsStoredKeepsTheLoopInOrder() {
    Report report =
        assertSameOutcome(
            w ->
                (tx, i) -> {
                  w.kept = tx;
                  w.longs.add(w.kept, 0, i);
                });

    assertThat(report.speculativeIterations()).isZero();
  }

  @Test
  void anActionSeesTheMemoryOfItsIterationsEnd() {
    assertRunsAhead(
        w ->
            (tx, i) -> {
              if (i % 3 == 0) {
                tx.onCommit(() -> w.log.add(w.sum + w.plain[5]));
              }
              w.sum += i;
              for (int k = 0; k < CELLS; k++) {
                w.plain[k] = i + k;
                w.sum += w.plain[k];
              }
              w.log.add(i);
            });
  }

  @Test
  void aThrowingActionKeepsTheBlocksOfItsIterationAndNoLaterOnes() {
    TxHeap heap = TxHeap.allocate(arena, 8 * COUNT);
    LongArray blocks = LongArray.allocate(arena, COUNT);
    IntBody<RuntimeException> body =
        (tx, i) -> {
          blocks.set(tx, i, heap.malloc(tx, 8));
          if (i == AHEAD) {
            tx.onCommit(() -> Objects.requireNonNull(null));
          }
        };

    assertThatThrownBy(() -> hunch.forRange(0, COUNT, body))
        .isInstanceOf(NullPointerException.class);

    hunch.forRange(0, AHEAD + 1, (tx, i) -> heap.free(tx, blocks.get(tx, i)));
    assertThat(hunch.<Long, RuntimeException>atomicallyGet(tx -> heap.malloc(tx, 8 * COUNT)))
        .isPositive();
  }

  @Test
  void blocksInOrderAndAtomic() {
    assertRunsAhead(
        w ->
            (tx, i) -> {
              tx.inOrder(t -> w.longs.set(t, 0, i), t -> w.longs.multiply(t, 0, 3));
              Hunch.shared().speculate(t -> w.sum += (double) w.longs.get(t, 0));
              if (i % 100 != 0) {
                return;
              }
              w.sum += (double) Hunch.shared().atomicallyGet(t -> w.longs.get(t, 0));
              try {
                Hunch.shared()
                    .atomically(
                        t -> {
                          w.longs.add(t, 1, 1);
                          w.longs.add(t, 2, 100 / (i % 200));
                        });
              } catch (ArithmeticException undone) {
                w.log.add(i);
              }
            });
  }

  @Test
  void aStopInAnInnerLoopThatIsNotOrderedEndsTheOuterOne() {
    Report report =
        assertRunsAhead(
            w ->
                (tx, i) -> {
                  Hunch.shared().forEach(i, 3, k -> w.sum += k);
                  Hunch.shared()
                      .forEach(
                          0,
                          2,
                          k -> {
                            if (i == AHEAD) {
                              tx.stopAfterThis();
                            }
                            w.longs.add(tx, k, i);
                          });
                  Hunch.shared().forEachLong(0, 2, k -> w.longs.add(tx, k, 1));
                });

    assertThat(report.iterations()).isEqualTo(AHEAD + 1);
  }

  @Test
  void anInnerLoopOfAClosedInstanceOrABadRangeThrowsInItsTurn() {
    Hunch closed = Hunch.builder().build();
    closed.close();

    assertThat(
            assertSameOutcome(
                w ->
                    (_, i) ->
                        (i == AHEAD ? closed : Hunch.shared()).forRange(0, 2, (_, _) -> w.sum++)))
        .isNull();
    assertThat(
            assertSameOutcome(
                w -> (_, i) -> Hunch.shared().forRange(i, AHEAD, (t, k) -> w.longs.add(t, k, 1))))
        .isNull();
  }

  @Test
  void aScratchThatAStaleReadLeavesUncleanIsNotUsedAgain() {
    assertRunsAhead(
        w -> {
          Scratch<int[]> marks = Scratch.of(() -> new int[CELLS]);
          return (tx, i) -> {
            int[] marked = marks.get(tx);
            long cell = i < AHEAD + CELLS ? 1 + i / Hunches.CHUNK % 3 : 0;
            marked[(int) w.longs.get(tx, cell) % CELLS]++;
            long sum = 0;
            for (int k = 0; k < 50 * CELLS; k++) {
              sum += marked[k % CELLS];
            }
            marked[(int) w.longs.get(tx, cell) % CELLS]--;
            w.longs.add(tx, i % 40 == 0 ? 0 : 9, sum);
          };
        });
  }

  /** The first chunks end before iteration 3 starts, so memory still agrees with their reads. */
  @Test
  void aScratchThatAChunkLeavesUncleanBeforeItsReadsAreStaleIsNotUsedAgain() {
    Report report =
        assertSameOutcome(
            w -> {
              Scratch<int[]> marks = Scratch.of(() -> new int[2]);
              return (tx, i) -> {
                // The caller may run the very first iterations before any chunk starts.
                if (i < 3) {
                  return;
                }
                if (i == 3) {
                  w.longs.set(tx, 0, 1);
                }
                int[] marked = marks.get(tx);
                marked[(int) w.longs.get(tx, 0)]++;
                for (int k = 0; k < 50 * CELLS; k++) {
                  w.sum += marked[k % 2] * (k % 2);
                }
                marked[1]--;
              };
            });

    assertThat(report.squashes()).as(report.explain()).isPositive();
  }

  @Test
  void anActionSeesTheScratchOfItsIterationsEnd() {
    assertRunsAhead(
        w -> {
          Scratch<int[]> rows = Scratch.of(() -> new int[1]);
          return (tx, i) -> {
            int[] row = rows.get(tx);
            row[0] = i;
            tx.onCommit(() -> w.log.add(row[0]));
          };
        });
  }

  @Test
  void anActionSeesTheScratchOfItsIterationsEndThroughViews() {
    Scratch<int[]> rows = Scratch.of(() -> new int[1]);
    List<Integer> seen = new ArrayList<>();

    try (Hunch views = Hunches.throughViews().build()) {
      assertRanAhead(
          views.forRange(
              0,
              COUNT,
              (tx, i) -> {
                int[] row = rows.get(tx);
                row[0] = i;
                tx.onCommit(() -> seen.add(row[0]));
              }));
    }

    assertThat(seen).hasSize(COUNT).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aScratchThatHoldsWhatAFieldOnceDidIsNotTakenForWhatItHoldsNow() {
    LongArray first = LongArray.allocate(arena, 1);
    LongArray[] current = {first};
    Scratch<LongArray[]> scratch = Scratch.of(() -> new LongArray[] {current[0]});
    IntBody<RuntimeException> body = (tx, _) -> scratch.get(tx)[0].add(tx, 0, 1);

    hunch.forRange(0, COUNT, body);
    current[0] = LongArray.allocate(arena, 1);
    Report report = hunch.forRange(0, COUNT, body);

    assertThat(first.get(0)).isEqualTo(2 * COUNT);
    assertThat(report.reason()).contains("Scratch");
  }

  private Report assertRunsAhead(Function<World, IntBody<?>> shape) {
    Report report = assertSameOutcome(shape);
    assertRanAhead(report);
    return report;
  }

  /** Null if the loop throws. */
  private Report assertSameOutcome(Function<World, IntBody<?>> shape) {
    World expected = new World();
    World actual = new World();
    Report[] report = new Report[1];
    try (Hunch plain = Hunch.builder().threads(1).option("hunch.specialize", "off").build()) {
      Throwable wanted = catchThrowable(() -> plain.forRange(0, COUNT, shape.apply(expected)));
      Throwable thrown =
          catchThrowable(() -> report[0] = hunch.forRange(0, COUNT, shape.apply(actual)));
      assertThat(actual.outcome(thrown)).isEqualTo(expected.outcome(wanted));
    }
    return report[0];
  }
}

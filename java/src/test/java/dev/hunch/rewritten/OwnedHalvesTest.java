package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.N;
import static dev.hunch.testing.Shortcuts.wroteInPlace;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Block;
import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.Tx;
import dev.hunch.testing.Hunches;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two blocks of an outermost {@code inOrder}, each writing a range of its own in place. */
@SuppressWarnings("try") // A gate is only opened and closed.
class OwnedHalvesTest extends MeshFixture {
  private static final int LEAF = 64;

  /** The region, and each {@code inOrder} of a tree that halves down to its leaves. */
  private static final int BLOCKS = N / LEAF;

  /** Where {@link #walk} splits the whole. */
  private int split = N / 2;

  @ParameterizedTest
  @EnumSource(names = {"ELEMENTS", "SEGMENT"})
  void butterflies(Memory memory) {
    Call call = speculate(m -> tx -> transform(tx, memory, m, 0, N));

    Report learning = call.report();
    assertThat(wroteInPlace(learning)).isFalse();
    assertThat(learning.iterations()).isEqualTo(BLOCKS);

    Report shared = learnRanges(call);
    assertThat(shared.iterations()).isEqualTo(BLOCKS);
    assertThat(shared.speculativeIterations()).isEqualTo(BLOCKS / 2);
  }

  private static void transform(Tx tx, Memory memory, Mesh m, int from, int to) {
    int half = (to - from) / 2;
    if (to - from > LEAF) {
      tx.inOrder(
          t -> transform(t, memory, m, from, from + half),
          t -> transform(t, memory, m, from + half, to));
    }
    for (int k = from; k < from + half; k++) {
      double low = memory.get(m, k);
      memory.add(m, k, 0.1 * memory.get(m, k + half));
      memory.add(m, k + half, -0.1 * low);
    }
  }

  @Test
  void butterfliesInAHunchArray() {
    Report report = learnRanges(speculate(m -> tx -> transform(tx, m.tracked, 0, N)));

    assertThat(report.iterations()).isEqualTo(BLOCKS);
  }

  private static void transform(Tx tx, DoubleArray cells, int from, int to) {
    int half = (to - from) / 2;
    if (to - from > LEAF) {
      tx.inOrder(
          t -> transform(t, cells, from, from + half), t -> transform(t, cells, from + half, to));
    }
    for (int k = from; k < from + half; k++) {
      double low = cells.get(tx, k);
      cells.add(tx, k, 0.1 * cells.get(tx, k + half));
      cells.set(tx, k + half, 0.9 * cells.get(tx, k + half) - 0.1 * low);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16})
  void mergeSortsOfSeveralSizes(int threads) {
    use(Hunches.eager().threads(threads));
    for (int length : new int[] {N, 777, N}) {
      Call call =
          speculate(
              m -> {
                double[] values = Data.doubles(length, (int) m.count++);
                double[] spare = new double[length];
                return tx -> sort(tx, values, spare, 0, length);
              });

      assertThat(learnRanges(call).iterations()).isEqualTo(length);
    }
  }

  private static void sort(Tx tx, double[] values, double[] spare, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    tx.inOrder(t -> sort(t, values, spare, from, middle), t -> sort(t, values, spare, middle, to));
    for (int k = from, left = from, right = middle; k < to; k++) {
      boolean takesLeft = right == to || (left < middle && values[left] <= values[right]);
      spare[k] = takesLeft ? values[left++] : values[right++];
    }
    for (int k = from; k < to; k++) {
      values[k] = spare[k];
    }
  }

  @Test
  void eachInOrderOfARegionHasItsOwnRanges() {
    Call call =
        speculate(
            m ->
                tx -> {
                  for (int middle = 500; middle < N; middle += 500) {
                    int at = middle;
                    tx.inOrder(_ -> relax(m, 0, at), _ -> relax(m, at, N));
                    m.cells[at] += m.cells[at - 1];
                  }
                });

    assertThat(callUntil(call, report -> report.speculativeIterations() == 4).iterations())
        .isEqualTo(5);
  }

  @Test
  void aSplitThatMoves() {
    Call call = walk();

    for (int next : new int[] {N / 2 + 1, 300, 1700, 0, N / 2}) {
      learnRanges(call);
      split = next;
      Report report = call.report();
      assertThat(wroteInPlace(report)).isFalse();
      assertThat(report.iterations()).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {301, 1500})
  void aThrowInEitherHalf(int fault) {
    Call call = walk();
    meshes.change(m -> m.fault = fault);
    assertThat(call.get().thrown()).hasMessage("at " + fault);

    meshes.change(m -> m.fault = -1);
    learnRanges(call);
    meshes.change(m -> m.fault = fault);
    try (Gate gate = Gate.untilWritten(meshes.actual, 301, Memory.ELEMENTS, 1400)) {
      assertThat(call.get().thrown()).hasMessage("at " + fault);
    }
  }

  @Test
  void theRegionCatchesWhatTheFirstHalfThrows() {
    Call call =
        speculate(
            m ->
                tx -> {
                  try {
                    tx.inOrder(_ -> relax(m, 0, N / 2), _ -> relax(m, N / 2, N));
                  } catch (IllegalStateException e) {
                    m.takeDigest();
                  }
                });
    learnRanges(call);

    meshes.change(m -> m.fault = 301);
    try (Gate gate = Gate.untilWritten(meshes.actual, 301, Memory.ELEMENTS, 1400)) {
      assertThat(call.report().squashes()).isPositive();
    }
  }

  @Test
  void anEndlessSecondHalfThatThePlainRecursionNeverReaches() {
    Call call = walk();
    learnRanges(call);

    meshes.change(
        m -> {
          m.fault = 301;
          m.gates[1500] = 1;
        });
    try (Gate gate = Gate.untilWritten(meshes.actual, 301, Memory.ELEMENTS, 1500)) {
      assertThat(call.get().thrown()).hasMessage("at 301");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {301, 1500})
  void aBarrierInEitherHalf(int fault) {
    Call call =
        speculate(
            m ->
                tx -> tx.inOrder(_ -> relaxOrDigest(m, 0, N / 2), _ -> relaxOrDigest(m, N / 2, N)));
    learnRanges(call);

    meshes.change(m -> m.fault = fault);
    try (Gate gate = Gate.untilWritten(meshes.actual, 301, Memory.ELEMENTS, 1400)) {
      assertThat(call.report().squashes()).isPositive();
    }
  }

  private static void relaxOrDigest(Mesh m, int from, int to) {
    for (int k = from; k < to; k++) {
      m.cells[k] = 0.5 * m.cells[k] + m.x[k];
      m.passGate(k);
      if (k == m.fault) {
        m.takeDigest();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {301, 1500})
  void aBlockComesToReadACellOfTheOther(int reader) {
    meshes.change(m -> Arrays.setAll(m.peer, i -> i));
    Call call =
        speculate(m -> tx -> tx.inOrder(_ -> gather(m, 0, N / 2), _ -> gather(m, N / 2, N)));
    learnRanges(call);

    meshes.change(m -> m.peer[reader] = reader < N / 2 ? N / 2 : N / 2 - 1);
    assertNeverInPlace(call);
  }

  private static void gather(Mesh m, int from, int to) {
    for (int k = from; k < to; k++) {
      m.cells[k] = 0.5 * m.cells[m.peer[k]] + m.x[k];
    }
  }

  /** Seen alone, the second block only reads the lower half, and so would need no guard there. */
  @Test
  void theSecondBlockReadsWhatTheFirstHasWritten() {
    assertNeverInPlace(
        speculate(
            m ->
                tx ->
                    tx.inOrder(
                        _ -> relax(m, 0, N / 2),
                        _ -> {
                          for (int k = 0; k < N / 2; k++) {
                            m.cells[N / 2 + k] = m.cells[N / 2 - 1 - k];
                          }
                        })));
  }

  @Test
  void anArrayThatIsOnlyReadBecomesTheWrittenOne() {
    assertSurvives(
        m -> m.others = m.cells,
        m ->
            _ -> {
              for (int k = N / 2; k < N; k++) {
                m.cells[k] = m.others[N - 1 - k];
              }
            });
  }

  @Test
  void aRowThatIsOnlyReadBecomesTheWrittenArray() {
    assertSurvives(
        m -> m.rows[N / 2] = m.cells,
        m ->
            _ -> {
              for (int k = N / 2; k < N; k++) {
                m.cells[k] = m.rows[k][2];
              }
            });
  }

  @Test
  void aReadOnlySegmentComesToLieOverTheWrittenArray() {
    assertSurvives(
        m -> m.segment = MemorySegment.ofArray(m.cells).asReadOnly(),
        m ->
            _ -> {
              for (int k = N / 2; k < N; k++) {
                m.cells[k] = Memory.SEGMENT.get(m, N - 1 - k);
              }
            });
  }

  private void assertSurvives(Consumer<Mesh> alias, Function<Mesh, Block<RuntimeException>> shape) {
    Call call =
        speculate(
            m -> {
              Block<RuntimeException> second = shape.apply(m);
              return tx -> tx.inOrder(_ -> relax(m, 0, N / 2), second);
            });
    learnRanges(call);

    meshes.change(alias);
    assertNeverInPlace(call);
  }

  @Test
  void blocksThatWriteTheSameCellsOrAField() {
    assertNeverInPlace(
        speculate(m -> tx -> tx.inOrder(_ -> relax(m, 0, 1100), _ -> relax(m, 1000, N))));
    assertNeverInPlace(
        speculate(
            m ->
                tx ->
                    tx.inOrder(
                        _ -> m.scratch = m.cells[0] += 1, _ -> m.cells[9] += m.scratch + 1)));
  }

  @Test
  void aRangeThatOutgrowsTheBuffers() {
    use(Hunches.eager().option("hunch.buffer-limit", "4k"));

    assertNeverInPlace(walk());
  }

  private Call walk() {
    return speculate(
        m -> {
          int middle = split;
          return tx -> tx.inOrder(_ -> relax(m, 0, middle), _ -> relax(m, middle, N));
        });
  }

  private static void relax(Mesh m, int from, int to) {
    for (int k = from; k < to; k++) {
      m.cells[k] = 0.5 * m.cells[k] + m.x[k];
      m.passGate(k);
      m.throwAtFault(k);
    }
  }

  /** On a single thread, {@code inOrder} is two calls. */
  private Call speculate(Function<Mesh, Block<?>> shape) {
    return () ->
        meshes.compare(
            shape,
            (_, region) -> {
              try (Hunch alone = Hunch.builder().threads(1).build()) {
                alone.speculate(region);
              }
            },
            (_, region) -> hunch.speculate(region));
  }
}

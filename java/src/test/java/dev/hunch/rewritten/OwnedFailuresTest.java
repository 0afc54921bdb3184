package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.CELLS;
import static dev.hunch.rewritten.Mesh.N;
import static dev.hunch.rewritten.Mesh.SECOND;
import static dev.hunch.rewritten.Mesh.THIRD;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Partitions that have written in place, and must be undone. */
@SuppressWarnings("try") // A gate is only opened and closed.
class OwnedFailuresTest extends MeshFixture {
  /** In the caller's partition and in the next, away from their edges and samples. */
  private static final int[] EARLY = {301, 1001};

  /** A cell that only the last partition writes. */
  private static final int LATE = N - 100;

  @ParameterizedTest
  @CsvSource({"301, 1900", "1001, 20", "1001, 1900", "1901, 1000", "689, 1900"})
  void aWriteOutsideThePredictedRange(int iteration, int cell) {
    for (Memory memory : Memory.values()) {
      use(Hunches.eager());
      int peer = meshes.actual.peer[iteration];
      Call call = forEach(m -> i -> memory.scatter(m, i));
      learnRanges(call);

      meshes.change(m -> m.peer[iteration] = cell);
      assertThat(call.report().squashes()).as("%s", memory).isPositive();

      meshes.change(m -> m.peer[iteration] = peer);
      learnRanges(call);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anEdgeMayWriteTheCellsOfAnyEarlierPartition(Memory memory) {
    Call call = forEach(m -> i -> memory.scatter(m, i));
    learnRanges(call);

    meshes.change(
        m -> {
          m.peer[SECOND + 3] = 20;
          m.peer[THIRD + 3] = 20;
          m.peer[THIRD + 4] = 1000;
          m.peer[THIRD + 5] = 20;
        });
    assertThat(call.report().squashes()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aThrowAfterLaterPartitionsHaveWritten(Memory memory) {
    Call call = forEach(m -> i -> scatterAndThrow(memory, m, i));

    for (int fault : EARLY) {
      learnRanges(call);
      meshes.change(m -> m.fault = fault);
      try (Gate gate = Gate.untilWritten(meshes.actual, fault, memory, LATE)) {
        assertThat(call.get().thrown()).hasMessage("at " + fault);
      }
      meshes.change(m -> m.fault = -1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anIndexOutOfBoundsInAnyKindOfBlock(Memory memory) {
    Call call = forEach(m -> i -> memory.scatter(m, i));

    for (int fault : new int[] {0, 301, SECOND + 1, N - 1}) {
      learnRanges(call);
      int peer = meshes.actual.peer[fault];
      meshes.change(m -> m.peer[fault] = fault % 2 == 0 ? -1 : CELLS);
      assertThat(call.get().thrown()).isInstanceOf(IndexOutOfBoundsException.class);
      meshes.change(m -> m.peer[fault] = peer);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {301, SECOND + 1, 1001})
  void aRowThatIsMissingOrShort(int cell) {
    Call call = forEach(m -> i -> Memory.ROWS.scatter(m, i));

    for (int length : new int[] {-1, 1}) {
      learnRanges(call);
      meshes.change(m -> m.rows[cell] = length < 0 ? null : new double[length]);
      assertThat(call.get().thrown()).isNotNull();
      meshes.change(m -> m.rows[cell] = new double[3]);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBarrierSeesNoLaterWrite(Memory memory) {
    Call call =
        forEach(
            m ->
                i -> {
                  memory.scatter(m, i);
                  m.passGate(i);
                  if (i == m.fault) {
                    m.takeDigest();
                  }
                });

    for (int fault : EARLY) {
      learnRanges(call);
      meshes.change(m -> m.fault = fault);
      try (Gate gate = Gate.untilWritten(meshes.actual, fault, memory, LATE)) {
        assertThat(call.report().squashes()).isPositive();
      }
      meshes.change(m -> m.fault = -1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aStopAfterLaterPartitionsHaveWritten(Memory memory) {
    Call call =
        forEachWhile(
            m ->
                i -> {
                  memory.scatter(m, i);
                  m.passGate(i);
                  return i != m.fault;
                });

    for (int last : new int[] {301, SECOND - 1, SECOND, 1001}) {
      learnRanges(call);
      meshes.change(m -> m.fault = last);
      try (Gate gate = Gate.untilWritten(meshes.actual, last, memory, LATE)) {
        Report report = call.report();
        assertThat(report.stoppedEarly()).isTrue();
        assertThat(report.iterations()).isEqualTo(last + 1);
      }
      meshes.change(m -> m.fault = -1);
    }
  }

  /** The second partition spills a write for a cell that the first has no other reason to mark. */
  @ParameterizedTest
  @EnumSource
  void aThrowAfterSpillsWereReplayed(Memory memory) {
    int spilled = 400;
    int fault = 1001;
    Call call =
        forEach(
            m ->
                i -> {
                  m.passGate(i);
                  m.throwAtFault(i);
                  memory.add(m, m.peer[i], m.x[i]);
                });
    meshes.change(
        m -> {
          for (int i = spilled - Mesh.REACH; i < spilled; i++) {
            m.peer[i] = spilled + 1;
          }
        });
    learnRanges(call);
    meshes.change(
        m -> {
          m.peer[SECOND + 3] = spilled;
          m.fault = fault;
        });

    Mesh mesh = meshes.actual;
    try (Gate first = Gate.untilWritten(mesh, 301, memory, mesh.peer[900]);
        Gate second = Gate.untilWritten(mesh, fault, memory, spilled)) {
      assertThat(call.get().thrown()).hasMessage("at " + fault);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 16})
  void aThrowInEachPartitionOfMany(int threads) {
    use(Hunches.eager().threads(threads));
    Call call = forEach(m -> i -> scatterAndThrow(Memory.ELEMENTS, m, i));

    for (int fault = 5; fault < N; fault += 397) {
      int at = fault;
      learnRanges(call);
      meshes.change(m -> m.fault = at);
      assertThat(call.get().thrown()).hasMessage("at " + at);
      meshes.change(m -> m.fault = -1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEndlessIterationThatThePlainLoopNeverReaches(boolean stops) {
    Call call =
        forEachWhile(
            m ->
                i -> {
                  Memory.ELEMENTS.scatter(m, i);
                  m.passGate(i);
                  if (!stops) {
                    m.throwAtFault(i);
                  }
                  return i != m.fault;
                });
    learnRanges(call);
    meshes.change(
        m -> {
          m.fault = 301;
          m.gates[THIRD + 64] = 1;
        });

    try (Gate gate = Gate.untilWritten(meshes.actual, 301, Memory.ELEMENTS, THIRD + 63)) {
      assertThat(call.get().thrown() == null).isEqualTo(stops);
    }
    // This call has lost its samples, and a new one meets the endless iteration.
    meshes.change(m -> m.fault = 1001);
    assertThat(call.get().thrown() == null).isEqualTo(stops);
  }

  @Test
  void aStretchThatReachesIntoAnotherPartition() {
    Call call =
        forEach(
            m ->
                i -> {
                  for (int k = m.starts[i]; k < m.starts[i + 1]; k++) {
                    m.cells[k] = 0.5 * m.cells[k] + m.x[i];
                  }
                });

    for (int[] move : new int[][] {{301, 1900}, {1001, 20}, {1901, 1000}}) {
      learnRanges(call);
      int start = meshes.actual.starts[move[0]];
      meshes.change(m -> m.starts[move[0]] = move[1]);
      assertThat(call.report().squashes()).isPositive();
      meshes.change(m -> m.starts[move[0]] = start);
    }
  }

  @Test
  void aReadOfACellThatAnotherPartitionOwns() {
    int[] sources = new int[N];
    Call call =
        forEach(m -> i -> m.cells[m.starts[i & -2] + (i & 1)] += Math.sin(m.cells[i + sources[i]]));

    for (int[] move : new int[][] {{301, 1500}, {1001, -900}, {1901, -1000}}) {
      learnRanges(call);
      sources[move[0]] = move[1];
      assertThat(call.report().squashes()).isPositive();
      sources[move[0]] = 0;
    }
  }

  @Test
  void aCellThatIsNotAligned() {
    Call call =
        forEach(
            m ->
                i -> {
                  long offset = 8L * m.peer[i] + (i == m.fault ? 3 : 0);
                  m.segment.set(JAVA_DOUBLE_UNALIGNED, offset, m.x[i]);
                });

    for (int fault : new int[] {301, SECOND - 1, SECOND + 2, 1001}) {
      learnRanges(call);
      meshes.change(m -> m.fault = fault);
      assertThat(call.report().squashes()).isPositive();
      meshes.change(m -> m.fault = -1);
    }
  }

  @Test
  void aSegmentThatStartsAtAnOddAddressIsRestored() {
    meshes.change(m -> m.segment = m.segment.asSlice(3));
    Call call =
        forEach(
            m ->
                i -> {
                  m.segment.set(JAVA_DOUBLE_UNALIGNED, 8L * m.peer[i], m.x[i]);
                  m.throwAtFault(i);
                });
    learnRanges(call);

    meshes.change(m -> m.fault = 301);
    assertThat(call.get().thrown()).hasMessage("at 301");
  }

  @Test
  void aHunchArrayAfterAStop() {
    Call call =
        forRange(
            m ->
                (tx, i) -> {
                  m.tracked.add(tx, m.peer[i], m.x[i]);
                  m.passGate(i);
                  if (i == m.fault) {
                    tx.stopAfterThis();
                  }
                });
    learnRanges(call);

    meshes.change(m -> m.fault = 301);
    Mesh mesh = meshes.actual;
    double before = mesh.tracked.get(mesh.peer[LATE]);
    try (Gate gate = new Gate(mesh, 301, () -> mesh.tracked.get(mesh.peer[LATE]) != before)) {
      assertThat(call.report().iterations()).isEqualTo(302);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRestoreLeavesTheCellsOfOtherThreadsAlone(Memory memory) {
    meshes.change(m -> Arrays.setAll(m.peer, i -> m.peer[i] & -2));
    assertRestoreKeeps(
        m -> memory.add(m, LATE + 1, 1),
        memory,
        forEach(
            m ->
                i -> {
                  memory.add(m, m.peer[i], m.x[i]);
                  m.passGate(i);
                  m.throwAtFault(i);
                }));
  }

  @Test
  void aRestoreLeavesTheRestOfARowAlone() {
    int cell = meshes.actual.peer[LATE];
    assertRestoreKeeps(
        m -> m.rows[cell][2]++, Memory.ROWS, forEach(m -> i -> scatterAndThrow(Memory.ROWS, m, i)));
  }

  @Test
  void aRestoreLeavesAFieldAloneThatTheLoopWritesOnlyInOtherObjects() {
    assertRestoreKeeps(
        m -> m.nodes[LATE + 1].hits++,
        Memory.FIELDS,
        forEach(
            m ->
                i -> {
                  m.nodes[m.peer[i] & -2].hits = i;
                  scatterAndThrow(Memory.FIELDS, m, i);
                }));
  }

  @Test
  void aRestoreLeavesTheCellsBetweenStretchesAlone() {
    meshes.change(m -> Arrays.setAll(m.peer, i -> i & -2));
    assertRestoreKeeps(
        m -> Memory.SEGMENT.add(m, LATE + 1, 1),
        Memory.SEGMENT,
        forEach(
            m ->
                i -> {
                  double old = m.segment.getAtIndex(JAVA_DOUBLE, m.peer[i]);
                  m.segment.setAtIndex(JAVA_DOUBLE, m.peer[i], 0.5 * old + m.x[i]);
                  m.passGate(i);
                  m.throwAtFault(i);
                }));
  }

  /** Has another thread make a write between the last partition's save and its restore. */
  private void assertRestoreKeeps(Consumer<Mesh> write, Memory memory, Call call) {
    learnRanges(call);
    meshes.change(m -> m.fault = 301);
    write.accept(meshes.expected);

    Mesh mesh = meshes.actual;
    int watched = mesh.peer[LATE + 20];
    double before = memory.get(mesh, watched);
    try (Gate gate =
        new Gate(
            mesh,
            301,
            () -> {
              boolean hasWritten = memory.get(mesh, watched) != before;
              if (hasWritten) {
                write.accept(mesh);
              }
              return hasWritten;
            })) {
      assertThat(call.get().thrown()).hasMessage("at 301");
    }
  }

  private static void scatterAndThrow(Memory memory, Mesh m, int i) {
    memory.scatter(m, i);
    m.passGate(i);
    m.throwAtFault(i);
  }
}

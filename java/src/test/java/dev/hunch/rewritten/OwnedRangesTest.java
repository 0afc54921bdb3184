package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.CELLS;
import static dev.hunch.rewritten.Mesh.N;
import static dev.hunch.testing.Shortcuts.wroteInPlace;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops whose threads write ranges of their own in place, when every guess is right. */
class OwnedRangesTest extends MeshFixture {
  @ParameterizedTest
  @EnumSource
  void scattersInEitherDirectionAndRoundARing(Memory memory) {
    Call call = forEach(m -> i -> memory.scatter(m, i));
    assertThat(wroteInPlace(call.report())).isFalse();
    assertRunsInPlace(call);

    // The last partition then writes the first one's cells, and the first the last one's.
    for (int distance : new int[] {40, N - 40}) {
      meshes.change(m -> Arrays.setAll(m.peer, i -> (i + distance) % N));
      assertRunsInPlace(call);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aScatterThatGoesDownThroughMemory(Memory memory) {
    assertRunsInPlace(
        forEach(
            m ->
                i -> {
                  memory.add(m, CELLS - 1 - i, m.x[i]);
                  memory.add(m, CELLS - 1 - m.peer[i], m.x[i + 1]);
                }));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 5, 7, 11, 16})
  void aRingOnAnyNumberOfThreads(int threads) {
    use(Hunches.eager().threads(threads));
    assertRunsInPlace(
        forEach(
            m ->
                i -> {
                  m.cells[(i + N - 9) % N] += m.x[i];
                  m.cells[m.peer[i]] *= 0.75;
                  m.cells[(i + 9) % N] -= m.x[i + 1];
                }));
  }

  @Test
  void theLastStoreOfACellWins() {
    assertRunsInPlace(
        forEach(
            m ->
                i -> {
                  m.cells[m.peer[i]] = m.x[i];
                  m.cells[i] += 1;
                  m.nodes[m.peer[i]].hits = i;
                  m.nodes[i + 2].value = m.x[i];
                }));
  }

  @Test
  void arraysOfEveryType() {
    assertRunsInPlace(
        forEach(
            m -> {
              Primitives p = new Primitives(CELLS);
              return i -> {
                int peer = m.peer[i];
                p.booleans[peer] = m.x[i] > 0;
                p.bytes[peer] = (byte) i;
                p.shorts[peer] += (short) (i * i);
                p.chars[peer] = (char) -i;
                p.ints[peer] = i;
                p.longs[peer] = -i;
                p.floats[peer] += (float) m.x[i];
                p.doubles[peer] /= m.x[i];
              };
            }));
  }

  @Test
  void innerLoopsOverRowsOfDifferentLengths() {
    meshes.change(m -> Arrays.setAll(m.rows, i -> Data.doubles(i % 6, i)));
    assertRunsInPlace(
        forEach(
            m ->
                i -> {
                  double[] row = m.rows[m.peer[i]];
                  for (int j = 0; j < row.length; j++) {
                    row[j] += m.x[i] * j;
                  }
                  for (int j = 0; j < 4; j++) {
                    m.cells[i + j] += m.x[i];
                  }
                }));
  }

  @Test
  void narrowCellsInASliceOfAHeapSegment() {
    meshes.change(m -> m.segment = MemorySegment.ofArray(m.cells).asSlice(6));
    assertRunsInPlace(
        forEach(
            m ->
                i -> {
                  m.segment.setAtIndex(JAVA_SHORT, m.peer[i], (short) i);
                  m.segment.setAtIndex(JAVA_SHORT, i + 2, (short) -i);
                }));
  }

  @Test
  void aHunchArray() {
    assertRunsInPlace(
        forRange(
            m ->
                (tx, i) -> {
                  m.tracked.add(tx, i, m.x[i]);
                  m.tracked.multiply(tx, m.peer[i], 0.75);
                }));
  }

  @Test
  void stretchesThatAreReadTooAreOwnedExactly() {
    assertRunsInPlace(
        forEach(
            m ->
                i -> {
                  for (int k = m.starts[i]; k < m.starts[i + 1]; k++) {
                    m.cells[k] = 0.5 * m.cells[k] + m.x[i];
                    double old = m.segment.getAtIndex(JAVA_DOUBLE, k);
                    m.segment.setAtIndex(JAVA_DOUBLE, k, Math.abs(old) - m.cells[k]);
                  }
                }));
  }

  @Test
  void memoryThatIsReadAcrossABorderIsNotOwned() {
    assertNeverInPlace(forEach(m -> i -> m.cells[m.peer[i]] = 0.5 * m.cells[i] + m.x[i]));
  }

  @Test
  void aScatterAllOverTheArrayIsNotOwned() {
    meshes.change(m -> Arrays.setAll(m.peer, i -> i * 1237 % N));
    assertNeverInPlace(forEach(m -> i -> Memory.ELEMENTS.scatter(m, i)));
  }

  @Test
  void otherSharedMemoryBesideTheOwned() {
    Call call =
        forEach(
            m ->
                i -> {
                  m.scratch = m.x[i] * 3;
                  for (int j = 0; j < 4; j++) {
                    m.work[j] = m.scratch + j;
                  }
                  for (int j = 0; j < 4; j++) {
                    m.cells[i + j] += m.work[j];
                    m.cells[m.peer[i]] -= m.work[3 - j];
                    m.others[m.peer[i]] += m.work[j];
                  }
                  m.total += m.x[i];
                  m.count += i;
                  m.sums[i & 7] += m.x[i];
                  if (i % 5 == 0) {
                    m.log.add(i);
                  }
                  m.throwAtFault(i);
                });
    assertRunsInPlace(call);

    for (int fault : new int[] {300, 1000, N - 1}) {
      learnRanges(call);
      meshes.change(m -> m.fault = fault);
      assertThat(call.get().thrown()).isNotNull();
      meshes.change(m -> m.fault = -1);
    }
  }

  @Test
  void aWorkArrayThatOneIterationReadsBeforeItWrites() {
    Call call =
        forEach(
            m ->
                i -> {
                  double left = i == m.fault ? m.work[1] : 1;
                  for (int j = 0; j < 4; j++) {
                    m.work[j] = m.x[i + j];
                  }
                  m.cells[m.peer[i]] += left * m.work[i & 3];
                });

    for (int fault : new int[] {Mesh.SECOND, Mesh.THIRD, 1001}) {
      learnRanges(call);
      meshes.change(m -> m.fault = fault);
      Report report = call.report();
      if (fault == Mesh.SECOND || fault == Mesh.THIRD) {
        // The value that it reads was written in the partition before.
        RewrittenFixture.assertSquashed(report);
      }
      meshes.change(m -> m.fault = -1);
    }
  }

  @Test
  void aScratchFieldThatOneIterationReadsBeforeItWrites() {
    Call call =
        forEach(
            m ->
                i -> {
                  if (i != m.fault) {
                    m.scratch = m.x[i];
                  }
                  for (int j = 0; j < 4; j++) {
                    m.cells[m.peer[i]] += m.scratch * j;
                  }
                });

    for (int fault : new int[] {Mesh.SECOND, Mesh.THIRD, 1001}) {
      learnRanges(call);
      meshes.change(m -> m.fault = fault);
      Report report = call.report();
      if (fault == Mesh.SECOND || fault == Mesh.THIRD) {
        // The value that it reads was written in the partition before.
        RewrittenFixture.assertSquashed(report);
      }
      meshes.change(m -> m.fault = -1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 4 << 10, 16 << 10, 32 << 10, 64 << 10})
  void aSmallBufferLimitIsKept(int bytesPerThread) {
    use(Hunches.eager().option("hunch.buffer-limit", Integer.toString(bytesPerThread)));
    // Even empty logs take some room.
    long bytes = 3L * Math.max(bytesPerThread, 8 << 10);
    Call call =
        forEach(
            m ->
                i -> {
                  Memory.ELEMENTS.scatter(m, i);
                  m.total += m.x[i];
                });

    for (int calls = 0; calls < 8; calls++) {
      Report report = call.report();
      assertThat(report.bufferBytes()).as(report.explain()).isLessThanOrEqualTo(bytes);
    }
  }
}

package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.CELLS;
import static dev.hunch.rewritten.Mesh.N;
import static dev.hunch.rewritten.RewrittenFixture.AHEAD;
import static dev.hunch.testing.Shortcuts.leftReadsUntracked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Report;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.Shortcuts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Memory that a loop rarely writes, and that a variant therefore reads without a log. */
class UntrackedReadsTest extends MeshFixture {
  /** Up to {@code AHEAD}, chunks that ran ahead are sure to have read the old value. */
  private static final int[] WRITERS = {0, 3, Hunches.CHUNK, AHEAD, 1001, N - 1};

  @ParameterizedTest
  @EnumSource
  void aRareWriteReachesTheReadsAfterIt(Memory memory) {
    assertSeesRareWrites(
        forEach(
            m ->
                i -> {
                  m.total += memory.get(m, m.peer[i] & 7) * m.x[i];
                  if (i == m.fault) {
                    for (int cell = 0; cell < 8; cell++) {
                      memory.add(m, cell, i + 1);
                    }
                  }
                }));
  }

  @Test
  void aFieldAndAStatic() {
    assertSeesRareWrites(
        forEach(
            m ->
                i -> {
                  m.cells[i * 1237 % N] += m.scratch + Statics.total;
                  if (i == m.fault) {
                    m.scratch = m.x[i];
                    Statics.total = i;
                  }
                }));
  }

  @Test
  void aReferenceThatLeadsOtherWrites() {
    assertSeesRareWrites(
        forEach(
            m ->
                i -> {
                  m.cells[i * 1237 % N] += m.x[i];
                  if (i == m.fault) {
                    double[] old = m.cells;
                    m.cells = m.others;
                    m.others = old;
                  }
                }));
  }

  @Test
  void aBulkWrite() {
    assertSeesRareWrites(
        forEach(
            m ->
                i -> {
                  m.total += m.sums[m.peer[i] & 7];
                  if (i == m.fault) {
                    System.arraycopy(m.x, i / 2, m.sums, 0, 8);
                  }
                }));
  }

  /** Its stores are like those of a work array, but few iterations reach them. */
  @Test
  void aTableThatIsRarelyRebuilt() {
    assertSeesRareWrites(
        forEach(
            m ->
                i -> {
                  if (i == m.fault) {
                    for (int cell = 0; cell < m.sums.length; cell++) {
                      m.sums[cell] = m.x[i] + cell;
                    }
                  }
                  m.total += m.sums[m.peer[i] & 7];
                }));
  }

  @Test
  void aWorkArrayStaysTrackedThoughEachChunkReadsItFirst() {
    Call call =
        forEach(
            m ->
                i -> {
                  m.total += m.work[3];
                  for (int cell = 0; cell < 3; cell++) {
                    m.work[cell] = m.x[i] + cell;
                  }
                  m.total += m.work[m.peer[i] % 3];
                });

    for (int calls = 0; calls < 4; calls++) {
      Report report = call.report();
      assertThat(report.speculativeIterations()).as(report.explain()).isPositive();
      assertThat(report.squashes()).as(report.explain()).isZero();
      assertThat(leftReadsUntracked(report)).isFalse();
    }
  }

  /** The commit skips the stretches that no iteration has touched. */
  @ParameterizedTest
  @ValueSource(ints = {0, 255, 256, 1023, CELLS - 2})
  void aLongWorkArrayOfWhichLittleIsUsed(int first) {
    Call call =
        forEach(
            m ->
                i -> {
                  for (int cell = first; cell < first + 2; cell++) {
                    m.others[cell] = m.x[i] + cell;
                  }
                  m.total += m.others[first + (m.peer[i] & 1)];
                });

    assertThat(call.report().speculativeIterations()).isPositive();
  }

  @Test
  void aHunchArray() {
    assertSeesRareWrites(
        forRange(
            m ->
                (tx, i) -> {
                  m.total += m.tracked.get(tx, m.peer[i] & 1);
                  if (i == m.fault) {
                    m.tracked.set(tx, 1, m.x[i]);
                  }
                }));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16})
  void writesThatStopBeingRare(int threads) {
    use(Hunches.eager().threads(threads));
    Call call =
        forEach(
            m ->
                i -> {
                  m.total += m.sums[m.peer[i] & 7];
                  if (m.fault > 0 && i % m.fault == 0) {
                    m.sums[i / m.fault & 7] = m.x[i];
                  }
                });
    callUntil(call, Shortcuts::leftReadsUntracked);

    for (int period : new int[] {100, 17, 2, 1}) {
      meshes.change(m -> m.fault = period);
      assertThat(call.report().iterations()).isEqualTo(N);
    }
  }

  @Test
  void aStaleValueNeitherThrowsNorSpinsForEver() {
    Call call =
        forEach(
            m -> {
              // The iterations after the writer are sound only once it has written.
              Node offset = m.nodes[0];
              Node latch = m.nodes[1];
              offset.hits = m.fault < 0 ? 0 : CELLS;
              latch.hits = m.fault < 0 ? 0 : 1;
              return i -> {
                if (i == m.fault) {
                  offset.hits = 0;
                  latch.hits = 0;
                }
                if (i >= m.fault) {
                  while (i % 32 < 16 && latch.hits != 0) {}
                  m.cells[i * 1237 % N] += m.x[offset.hits + i];
                }
              };
            });

    assertSeesRareWrites(call);
  }

  @Test
  void aThrowAndAStopJustAfterARareWrite() {
    Call call =
        forEachWhile(
            m ->
                i -> {
                  m.total += m.sums[m.peer[i] & 1];
                  if (i == m.fault) {
                    m.sums[1] = m.x[i];
                    m.throwAtFault(i & -2);
                  }
                  return i != m.fault;
                });
    callUntil(call, Shortcuts::leftReadsUntracked);

    for (int fault : WRITERS) {
      meshes.change(m -> m.fault = fault);
      assertThat(call.get().thrown() != null).isEqualTo(fault % 2 == 0);
    }
  }

  @Test
  void theMemoryGetsAnAliasThatIsOftenWritten() {
    Call call =
        forEach(
            m ->
                i -> {
                  m.cells[i * 5 % 8] = m.x[i] + 0.5 * m.sums[m.peer[i] & 7];
                  if (i == m.fault) {
                    m.sums[1] = 1;
                  }
                });
    callUntil(call, Shortcuts::leftReadsUntracked);

    meshes.change(m -> m.sums = m.cells);
    assertThat(leftReadsUntracked(call.report())).isFalse();
  }

  private void assertSeesRareWrites(Call call) {
    callUntil(call, Shortcuts::leftReadsUntracked);
    for (int writer : WRITERS) {
      meshes.change(m -> m.fault = writer);
      Report report = call.report();
      assertThat(report.iterations()).isEqualTo(N);
      if (writer <= AHEAD) {
        RewrittenFixture.assertSquashed(report);
      }
    }
    callUntil(call, Shortcuts::leftReadsUntracked);
  }
}

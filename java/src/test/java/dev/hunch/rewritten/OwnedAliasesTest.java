package dev.hunch.rewritten;

import static dev.hunch.rewritten.Mesh.CELLS;
import static dev.hunch.rewritten.Mesh.N;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Second paths to owned memory, which appear once a body has run in place. */
class OwnedAliasesTest extends MeshFixture {
  @Test
  void twoOwnedArraysBecomeOne() {
    assertSurvives(
        m -> m.others = m.cells,
        forEach(
            m ->
                i -> {
                  m.cells[m.peer[i]] += m.x[i];
                  m.others[CELLS - 1 - m.peer[i]] *= 0.75;
                }));
  }

  @Test
  void aLoggedArrayBecomesTheOwnedOne() {
    assertSurvives(
        m -> m.sums = m.cells,
        forEach(
            m ->
                i -> {
                  Memory.ELEMENTS.scatter(m, i);
                  m.sums[i & 7] *= 0.999;
                }));
  }

  @Test
  void anArrayThatIsOnlyReadBecomesTheOwnedOne() {
    assertSurvives(
        m -> m.others = m.cells, forEach(m -> i -> m.cells[m.peer[i]] += m.others[N - i] / 8));
  }

  @Test
  void aSegmentComesToLieOverAnOwnedArray() {
    assertSurvives(
        m -> m.segment = MemorySegment.ofArray(m.cells),
        forEach(
            m ->
                i -> {
                  m.cells[CELLS - 1 - m.peer[i]] *= 0.75;
                  Memory.SEGMENT.scatter(m, i);
                }));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 8, 8000})
  void twoSlicesComeToOverlap(int offset) {
    assertSurvives(
        m -> {
          MemorySegment whole = Arena.ofAuto().allocateFrom(JAVA_DOUBLE, Data.doubles(2 * N, 9));
          m.segment = whole.asSlice(0, 8L * CELLS);
          m.otherSegment = whole.asSlice(offset, 8L * CELLS);
        },
        forEach(
            m ->
                i -> {
                  Memory.SEGMENT.scatter(m, i);
                  m.otherSegment.setAtIndex(JAVA_DOUBLE, m.peer[i], m.x[i]);
                }));
  }

  @Test
  void aRowIsTwiceInItsArray() {
    assertSurvives(m -> m.rows[1900] = m.rows[20], forEach(m -> i -> Memory.ROWS.scatter(m, i)));
  }

  @Test
  void anObjectIsTwiceInItsArray() {
    assertSurvives(
        m -> m.nodes[1900] = m.nodes[20], forEach(m -> i -> Memory.FIELDS.scatter(m, i)));
  }

  @Test
  void aRowBecomesAnOwnedArray() {
    assertSurvives(
        m -> m.rows[1900] = m.cells,
        forEach(
            m ->
                i -> {
                  Memory.ROWS.scatter(m, i);
                  Memory.ELEMENTS.scatter(m, i);
                }));
  }

  @Test
  void aRowBecomesALoggedArray() {
    assertSurvives(
        m -> m.rows[1900] = m.sums,
        forEach(
            m ->
                i -> {
                  Memory.ROWS.scatter(m, i);
                  m.sums[i & 7] *= 0.999;
                }));
  }

  @Test
  void aSingleObjectTurnsUpInTheOwnedArray() {
    meshes.change(m -> m.nodes[0].next = new Node(-1));
    assertSurvives(
        m -> m.nodes[1900] = m.nodes[0].next,
        forEach(
            m -> {
              Node single = m.nodes[0].next;
              return i -> {
                Memory.FIELDS.scatter(m, i);
                single.value *= 0.999;
              };
            }));
  }

  @Test
  void newArraysOfAnotherLengthAreOwnedToo() {
    Call call = forEach(m -> i -> Memory.ELEMENTS.scatter(m, i));
    learnRanges(call);

    meshes.change(m -> m.cells = Data.doubles(3 * N, 9));
    assertRunsInPlace(call);

    meshes.change(m -> m.cells = Data.doubles(N / 2, 9));
    assertThat(call.get().thrown()).isInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMappedFileIsNeverWrittenInPlace(boolean isThroughATypedBuffer, @TempDir Path directory)
      throws IOException {
    Call call = forEach(m -> i -> Memory.SEGMENT.scatter(m, i));
    learnRanges(call);

    try (Arena arena = Arena.ofShared();
        FileChannel file = FileChannel.open(directory.resolve("cells"), CREATE_NEW, READ, WRITE);
        FileChannel other = FileChannel.open(directory.resolve("other"), CREATE_NEW, READ, WRITE)) {
      meshes.actual.segment = map(file, arena, isThroughATypedBuffer);
      meshes.expected.segment = map(other, arena, isThroughATypedBuffer);

      assertNeverInPlace(call);
    }
  }

  private static MemorySegment map(FileChannel file, Arena arena, boolean isThroughATypedBuffer)
      throws IOException {
    return isThroughATypedBuffer
        ? MemorySegment.ofBuffer(file.map(READ_WRITE, 0, 8L * CELLS).asDoubleBuffer())
        : file.map(READ_WRITE, 0, 8L * CELLS, arena);
  }

  private void assertSurvives(Consumer<Mesh> alias, Call call) {
    learnRanges(call);
    meshes.change(alias);
    assertNeverInPlace(call);
  }
}

package dev.hunch.internal.protocol;

import static dev.hunch.internal.protocol.Chunks.runs;
import static dev.hunch.internal.protocol.Chunks.tries;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.IntArray;
import dev.hunch.LongArray;
import dev.hunch.TxSegment;
import dev.hunch.internal.settings.ProtocolName;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Owner words and the shared shadow. Chunk 0 is the head until a test retires it. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AddressOwnerTest {
  private final long[] cells = {10, 11, 12, 13};
  private final LongArray a = LongArray.wrap(cells);

  private final Chunks chunks = new Chunks(ProtocolName.ADDRESS_OWNER, 1 << 24);

  private final Journal first = chunks.ahead(1);
  private final Journal second = chunks.ahead(2);

  @Test
  void aWriteIsInMemoryAtOnceAndAnUndoRestoresTheOldestValue() {
    runs(first, tx -> a.set(tx, 0, 1));
    runs(first, tx -> a.add(tx, 0, 1));
    runs(second, tx -> a.set(tx, 1, 5));
    assertThat(cells).startsWith(2, 5);

    first.undo();

    assertThat(cells).startsWith(10, 5);
    assertThat(second.validate()).isTrue();
  }

  @Test
  void spaceDoesNotGrowWithTheNumberOfStores() {
    runs(first, tx -> a.add(tx, 0, 1));
    long afterOneStore = chunks.shared.peakBytes();

    runs(first, tx -> LongStream.range(0, 400_000).forEach(i -> a.add(tx, i & 3, 1)));

    assertThat(cells[3]).isEqualTo(100_013);
    assertThat(chunks.shared.peakBytes()).isEqualTo(afterOneStore);
    assertThat(chunks.bytesOfOwnBuffers()).isZero();
  }

  @Test
  void aWrittenWordIsClosedToOthersUntilItsChunkRetires() {
    runs(first, tx -> a.set(tx, 0, 1));
    assertThat(tries(second, tx -> a.get(tx, 0))).isFalse();
    assertThat(tries(chunks.ahead(3), tx -> a.set(tx, 0, 3))).isFalse();

    chunks.retireHead();
    first.commit();
    chunks.retireHead();

    runs(chunks.ahead(4), tx -> a.add(tx, 0, 1));
    assertThat(cells[0]).isEqualTo(2);
  }

  @Test
  void aSharedWordCanBeWrittenOnceItsOtherReadersHaveRetired() {
    chunks.inPlace(tx -> a.get(tx, 0));
    runs(first, tx -> a.get(tx, 0));
    assertThat(tries(first, tx -> a.set(tx, 0, 1))).isFalse();

    chunks.retireHead();
    first.begin(1, 1);

    runs(first, tx -> a.set(tx, 0, 1));
  }

  @Test
  void theHeadNeverReadsALaterWrite() {
    runs(first, tx -> a.set(tx, 0, 1));

    chunks.inPlace(tx -> assertThat(a.get(tx, 0)).isEqualTo(10));

    assertThat(first.validate()).isFalse();
  }

  @Test
  void aRollbackRestoresEveryArrayOfEveryChunk() {
    long[] others = {20, 21};
    LongArray b = LongArray.wrap(others);
    runs(first, tx -> a.set(tx, 0, b.get(tx, 0)));
    runs(first, tx -> b.set(tx, 0, 1));
    runs(second, tx -> b.set(tx, 1, 2));

    chunks.inPlace(tx -> a.add(tx, 0, 100));

    assertThat(cells[0]).isEqualTo(110);
    assertThat(others).containsExactly(20, 21);
    assertThat(tries(second, tx -> b.set(tx, 1, 2))).isFalse();
  }

  @Test
  void aReaderWhoseCompareAndSetLosesToAWriterIsRefused() {
    runs(first, tx -> a.get(tx, 0));
    chunks.retireHead();
    chunks.inNextClaim = () -> runs(first, tx -> a.set(tx, 0, 1));

    assertThat(tries(second, tx -> a.get(tx, 0))).isFalse();
    assertThat(cells[0]).isOne();
  }

  @Test
  void aReaderWhoseCompareAndSetLosesToAReaderStillLeavesItsMark() {
    Journal third = chunks.ahead(3);
    chunks.inPlace(tx -> a.get(tx, 0));
    chunks.inNextClaim = () -> runs(first, tx -> a.get(tx, 0));
    runs(third, tx -> a.get(tx, 0));
    chunks.retireHead();

    chunks.inPlace(tx -> a.set(tx, 0, 1));

    assertThat(third.validate()).isFalse();
  }

  @Test
  void aRollbackWaitsForAChunkThatHasStalledInsideAStore() {
    chunks.inPlace(tx -> a.get(tx, 0));
    runs(first, tx -> a.get(tx, 1));
    chunks.retireHead();
    CompletableFuture<Void> stalled = new CompletableFuture<>();
    CompletableFuture<Void> headWaits = new CompletableFuture<>();
    chunks.whileIdle = () -> headWaits.complete(null);
    runs(second, tx -> a.set(tx, 2, -1));
    chunks.inNextClaim =
        () -> {
          stalled.complete(null);
          headWaits.join();
        };
    var lateStore = CompletableFuture.runAsync(() -> runs(second, tx -> a.set(tx, 0, -1)));
    stalled.join();

    chunks.inPlace(tx -> a.get(tx, 2));

    assertThat(headWaits).isDone();
    lateStore.join();
    assertThat(cells).containsExactly(10, 11, 12, 13);
  }

  @Test
  void whatTheOwnerHasNotYetSavedIsNotRestoredFromAnOlderShadow() {
    TxSegment bytes = TxSegment.wrap(MemorySegment.ofArray(cells));
    // Leaves 10 in the shadow of a word that then changes.
    runs(first, tx -> bytes.set(tx, JAVA_LONG_UNALIGNED, 0, -1));
    chunks.inPlace(tx -> bytes.set(tx, JAVA_LONG_UNALIGNED, 0, 7));
    chunks.retireHead();
    second.begin(2, 1);
    runs(second, tx -> bytes.set(tx, JAVA_BYTE, 7, (byte) 1));

    second.undo();

    assertThat(cells[0]).isEqualTo(7);
  }

  @Test
  void wordsThatHashAlikeKeepTheirOwnShadows() {
    long[] values = LongStream.range(0, 1 << 12).toArray();
    LongArray many = LongArray.wrap(values);
    Chunks small = new Chunks(ProtocolName.ADDRESS_OWNER, 4096);
    Journal journal = small.ahead(1);
    int lines = small.protocol.table.lines();
    runs(journal, tx -> LongStream.range(0, lines).forEach(i -> many.set(tx, i * 256, -1)));
    assertThat(tries(journal, tx -> many.set(tx, 8, -1))).as("beyond a full table").isFalse();
    assertThat(journal.overflowed()).isTrue();

    journal.undo();

    assertThat(values).isEqualTo(LongStream.range(0, 1 << 12).toArray());
  }

  @Test
  void anUndoSparesTheNeighbouringBytes() {
    byte[] values = new byte[16];
    TxSegment bytes = TxSegment.wrap(MemorySegment.ofArray(values));
    runs(first, tx -> bytes.set(tx, JAVA_BYTE, 4, (byte) 1));
    runs(first, tx -> bytes.set(tx, JAVA_LONG_UNALIGNED, 3, -1));
    values[2] = 5;
    values[11] = 6;

    first.undo();

    assertThat(values).containsExactly(0, 0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 6, 0, 0, 0, 0);
  }

  @Test
  void neighbouringIntsHaveOwnersOfTheirOwn() {
    int[] values = new int[2];
    IntArray ints = IntArray.wrap(values);

    runs(first, tx -> ints.set(tx, 0, 1));
    runs(second, tx -> ints.set(tx, 1, 2));
    first.undo();

    assertThat(values).containsExactly(0, 2);
  }

  @Test
  void aLateOverlapIsRefusedUntilTheHeadHasRolledBack() {
    LongArray tail = LongArray.wrap(a.segment().asSlice(8));
    runs(first, tx -> a.set(tx, 1, 1));
    assertThat(tries(second, tx -> tail.get(tx, 0))).isFalse();

    chunks.inPlace(tx -> assertThat(tail.get(tx, 0)).isEqualTo(11));

    second.begin(2, 0);
    runs(second, tx -> tail.set(tx, 2, a.get(tx, 1)));
    assertThat(cells).containsExactly(10, 11, 12, 11);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMappedFileIsBuffered(boolean isTypedView, @TempDir Path folder) throws IOException {
    try (Arena arena = Arena.ofShared();
        FileChannel file = FileChannel.open(folder.resolve("cells"), CREATE, READ, WRITE)) {
      MemorySegment memory =
          isTypedView
              ? MemorySegment.ofBuffer(
                  file.map(FileChannel.MapMode.READ_WRITE, 0, 8).asLongBuffer())
              : file.map(FileChannel.MapMode.READ_WRITE, 0, 8, arena);
      LongArray mapped = LongArray.wrap(memory);
      chunks.inPlace(tx -> mapped.set(tx, 0, 1));
      Journal journal = chunks.ahead(3);
      if (!tries(journal, tx -> mapped.set(tx, 0, 7))) {
        assertThat(journal.isOutdated()).as("the log has only just got its memory").isTrue();
        journal.begin(3, 0);
        runs(journal, tx -> mapped.set(tx, 0, 7));
      }
      assertThat(mapped.get(0)).isOne();

      journal.commit();

      assertThat(mapped.get(0)).isEqualTo(7);
    }
  }
}

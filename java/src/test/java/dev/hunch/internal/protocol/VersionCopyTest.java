package dev.hunch.internal.protocol;

import static dev.hunch.internal.protocol.ManualRun.GET;
import static dev.hunch.internal.protocol.ManualRun.SET_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.buffer.chunk.ProtocolChunk;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import dev.hunch.internal.protocol.versions.VersionCopyProtocol;
import dev.hunch.testing.Hunches;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VersionCopyTest {
  private final ManualRun run;

  VersionCopyTest() throws CannotSpeculate {
    run = new ManualRun("version-copy");
  }

  @Test
  void aLoadTakesTheValueOfTheNearestEarlierChunkAndIsKept() {
    List<Chunk> chunks = List.of(run.head(0), run.ahead(1), run.ahead(2), run.ahead(3));
    chunks.get(0).set(0, 10);
    chunks.get(1).set(0, 11);
    chunks.get(3).set(0, 13);

    chunks.get(2).sees(0, 11);

    assertThat(run.cell(0)).isZero();
    assertThat(chunks).allMatch(Chunk::finish);
  }

  @Test
  void aStoreOfAnotherWidthIsNotForwardedAndIsCaughtAtTheHead() {
    Chunk writer = run.ahead(0).apply(SET_BYTE, 0, 0x33);
    Chunk reader = run.ahead(1).sees(0, 0);

    assertThat(writer.finish()).isTrue();
    assertThat(reader.finish()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStoreSquashesALaterReaderAtOnceAndThoseThatBorrowedAfterIt(boolean byHead) {
    Chunk reader = run.ahead(1).get(0).set(1, 1);
    Chunk borrower = run.ahead(2).sees(1, 1);
    Chunk bystander = run.ahead(3).get(2);

    (byHead ? run.head(0) : run.ahead(0)).set(0, 7);

    assertThat(reader.tries(GET, 72, 0)).isFalse();
    assertThat(borrower.isDoomed()).isTrue();
    assertThat(bystander.isDoomed()).isFalse();
  }

  @Test
  void aVersionInBetweenShieldsItsReaders() {
    Chunk between = run.ahead(1).set(0, 11);
    Chunk reader = run.ahead(2).get(0);
    run.head(0).set(0, 7).finish();

    assertThat(List.of(between, reader)).allMatch(Chunk::finish);
  }

  @Test
  void aValueFromACopyThatIsThenRecycledIsCaughtAtTheHead() {
    Chunk writer = run.ahead(0).set(0, 7);
    Chunk reader = run.ahead(1).sees(0, 7);
    writer.restart().finish();

    assertThat(reader.isDoomed()).isFalse();
    assertThat(reader.finish()).isFalse();
  }

  /**
   * A search may end at an entry that the other chunk then fills with a number, which the store
   * here stands for. The head would look that number up among the reader's objects, and throw.
   */
  @ParameterizedTest
  @CsvSource({"0, 99", ProtocolChunk.REFERENCE + ", 1"})
  void aNumberInAnEntryIsNeverForwardedToALoadOfAReference(int width, long seen) {
    int shape = ProtocolChunk.shapeOf(1, width);
    run.ahead(0).protocolChunk.storeVersion(0, shape, null, 0, 99, /* isNumber= */ true);

    assertThat(run.ahead(1).protocolChunk.loadVersion(0, shape, null, 0, 1, 0)).isEqualTo(seen);
  }

  @Test
  void aCellThatIsLoadedAgainShowsTheChunksOwnWritesOfAnyWidth() {
    Chunk chunk = run.ahead(0).get(0).restart();

    chunk.sees(0, 0).set(0, 0x700).sees(0, 0x700).apply(SET_BYTE, 0, 1).sees(0, 0x701);
    chunk.apply(ManualRun.ADD, 1, 2).sees(1, 2).apply(ManualRun.ADD, 1, 2).sees(1, 4);

    assertThat(chunk.finish()).isTrue();
  }

  @Test
  void aChunkSeesNothingThatTheOneBeforeInItsSlotLoaded() {
    Chunk chunk = run.ahead(0).sees(0, 0);
    run.setCell(0, 7);
    chunk.restart().sees(0, 7);
    run.setCell(0, 8);

    assertThat(chunk.restart().sees(0, 8).finish()).isTrue();
  }

  @Test
  void theHeadLeavesRarelyWrittenMemoryUntrackedAndItsWritesAreStillFound() {
    int count = 64 * Hunches.CHUNK;
    int period = 8 * Hunches.CHUNK + 1;
    long[] level = {0};
    long[] seen = new long[count];
    IntAction<RuntimeException> body =
        i -> {
          if (i % period == period - 1) {
            level[0] = i + 1L;
          }
          seen[i] = level[0];
        };
    long[] expected = LongStream.range(0, count).map(i -> (i + 1) / period * period).toArray();
    try (Hunch hunch = Hunches.eager().option("hunch.protocol", "version-copy").build()) {
      // The first chunks of every call run ahead, whatever the OS does with the workers.
      List<String> explanations = new ArrayList<>();
      for (int call = 0; call < 32; call++) {
        level[0] = 0;
        explanations.add(hunch.forEach(0, count, body).explain());
        assertThat(seen).isEqualTo(expected);
      }

      assertThat(explanations).anyMatch(text -> text.contains("not tracked on the caller"));
    }
  }

  @Test
  void aChunkThatIsCommittedNoLongerForwardsItsCopies() {
    run.ahead(0).set(0, 7).finish();
    run.setCell(0, 8);

    assertThat(run.ahead(1).sees(0, 8).finish()).isTrue();
  }

  /**
   * Three chunks are under way, so a search looks into its own table and on average one more. A
   * table is at most half full, where a miss takes 2.5 probes.
   */
  @ParameterizedTest
  @ValueSource(ints = {50, 5000})
  void probesPerSearchDoNotGrowWithTheCopies(int wordsEach) {
    List<Chunk> chunks = List.of(run.ahead(0), run.ahead(1), run.ahead(2));
    // The tables take their size from the chunk before.
    for (int pass = 0; pass < 2; pass++) {
      var _ = ((VersionCopyProtocol) run.protocol).drainProbes();
      chunks.forEach(Chunk::restart);
      Random random = new Random(1);
      for (int access = 0; access < 3 * wordsEach; access++) {
        int cell = 3 * random.nextInt(ManualRun.CELLS / 3) + access % 3;
        chunks.get(access % 3).get(cell).set(cell, access);
      }
      assertThat(chunks).allMatch(Chunk::finish);
    }

    assertThat(((VersionCopyProtocol) run.protocol).drainProbes()).isBetween(1.5, 5.0);
  }

  @Test
  void theReportGivesTheProbes() {
    LongArray cells = LongArray.wrap(new long[256]);
    try (Hunch hunch = Hunches.eager().option("hunch.protocol", "version-copy").build()) {
      Report report =
          hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, Math.abs(cells.get(tx, i) - 1)));

      assertThat(report.toString()).containsPattern("\\d\\.\\d probes per search");
    }
  }
}

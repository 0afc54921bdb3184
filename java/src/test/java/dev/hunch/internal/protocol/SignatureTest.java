package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.MappedFile;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SignatureTest {
  private static final String BITS = "hunch.signature-bits";

  @Test
  void readsTakeNoBufferMemory() throws Exception {
    Chunk reader = new ManualRun("signature").ahead(0);
    Chunk logger = new ManualRun("version-copy").ahead(0);
    for (int cell = 0; cell < ManualRun.CELLS; cell++) {
      reader.get(cell);
      logger.get(cell);
    }

    assertThat(reader.run.usedBytes()).isZero();
    assertThat(logger.run.usedBytes()).as("where reads are logged").isPositive();
    assertThat(reader.finish()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "signature, 512, false",
    "signature, 1024, true",
    "invalidation, 512, false",
    "invalidation, 1024, true"
  })
  void aLargerSignatureTellsMoreWordsApart(String protocol, String bits, boolean kept)
      throws Exception {
    ManualRun run = new ManualRun(protocol, BITS, bits);
    Chunk later = run.ahead(1).get(512);
    run.head(0).set(0, 7).finish();

    assertThat(later.finish()).isEqualTo(kept);
  }

  @Test
  void aFalseHitInTheWriteSignatureIsARecordedRead() throws Exception {
    ManualRun run = new ManualRun("signature", BITS, "512");
    run.setCell(512, 3);
    Chunk later = run.ahead(1).set(0, 9).sees(512, 3);
    run.head(0).set(512, 7).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aChunkWhoseReadsDisagreedIsNotKept() throws Exception {
    ManualRun run = new ManualRun("signature");
    Chunk later = run.ahead(1).sees(0, 0);
    run.head(0).set(0, 7).finish();

    assertThat(later.sees(0, 7).finish()).isFalse();
  }

  @Test
  void theManagerKillsAZombieAndSparesAChunkThatIsOnlySlow() throws Exception {
    ManualRun run = new ManualRun("signature");
    Chunk slow = run.ahead(3).get(1);
    Chunk zombie = run.ahead(4).get(0);
    run.head(1).set(0, 7).finish();
    assertThat(zombie.isDoomed()).isFalse();

    run.head(2).set(2, 7).finish();

    assertThat(zombie.isDoomed()).isTrue();
    assertThat(slow.finish()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aChunkMayOutliveMoreCommitsThanTheLogHasEntries(boolean conflicts) throws Exception {
    ManualRun run = new ManualRun("signature");
    Chunk slow = run.ahead(99);
    for (int commit = 0; commit < 7 * ManualRun.SLOTS; commit++) {
      run.head(commit).set(commit + 1, 7).finish();
    }

    assertThat(slow.get(conflicts ? 1 : 0).finish()).isEqualTo(!conflicts);
  }

  @Test
  void chunksWriteBackByThemselvesAndLaterCommitsDoNotWaitForThem() throws Exception {
    ManualRun run = new ManualRun("signature");
    assertThat(run.ahead(0).set(0, 1).commit()).isTrue();
    assertThat(run.ahead(1).set(1, 2).commit()).isTrue();
    assertThat(run.head(2).set(2, 3).commit()).isTrue();
    CompletableFuture.runAsync(run.protocol::writeBack).join();
    assertThat(List.of(run.cell(0), run.cell(1), run.cell(2))).containsExactly(0L, 0L, 3L);

    run.protocol.writeBack();

    assertThat(List.of(run.cell(0), run.cell(1))).containsExactly(1L, 2L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCommitWaitsForTheWriteBacksOfItsCellsAndNoOthers(boolean byHead) throws Exception {
    ManualRun run = new ManualRun("signature");
    run.ahead(0).set(0, 1).commit();
    run.ahead(1).set(1, 2).commit();

    (byHead ? run.head(2) : run.ahead(2)).apply(ManualRun.MULTIPLY, 1, 5).commit();

    assertThat(run.cell(0)).isZero();
    assertThat(run.cell(1)).isEqualTo(byHead ? 10 : 2);
    run.protocol.endRound();
    assertThat(List.of(run.cell(0), run.cell(1))).containsExactly(1L, 10L);
  }

  @Test
  void aChunkThatStartsDuringAWriteBackIsCheckedAgainstIt() throws Exception {
    ManualRun run = new ManualRun("signature");
    run.ahead(0).set(0, 7).commit();
    Chunk later = run.ahead(2).sees(0, 0);
    Chunk head = run.head(1).sees(0, 0);

    assertThat(head.isDoomed()).isTrue();
    assertThat(head.restart().sees(0, 7).finish()).isTrue();
    assertThat(later.finish()).isFalse();
  }

  @Test
  void whatAWriteBackThrowsReachesTheCaller() throws Exception {
    ManualRun run;
    try (Arena arena = Arena.ofShared()) {
      run = new ManualRun(arena.allocate(64, 8), "signature");
      run.ahead(0).set(0, 7).commit();
    }
    run.protocol.writeBack();

    assertThatIllegalStateException().isThrownBy(run.protocol::endRound);
  }

  @Test
  void aFileIsWrittenBackByTheHeadAtOnce(@TempDir Path directory) throws Exception {
    ManualRun run = new ManualRun(MappedFile.ofLongs(directory, 8).map(), "signature");

    assertThat(run.ahead(0).set(0, 7).commit()).isTrue();
    assertThat(run.cell(0)).isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "256", "1000", "33554432", "many"})
  void aBadSizeIsRefused(String bits) {
    assertThatThrownBy(() -> Hunch.builder().option(BITS, bits))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(BITS, bits, "auto, or a power of two from 512 to 16777216");
  }

  @Test
  void signaturesBeyondTheBufferLimitLeaveTheLoopSequential() {
    LongArray cells = LongArray.wrap(new long[256]);
    Hunch.Builder builder = Hunches.eager().option("hunch.protocol", "signature");
    try (Hunch hunch =
        builder.option(BITS, "1048576").option("hunch.buffer-limit", "64k").build()) {
      Report report = hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, 1));

      assertThat(cells.toArray()).containsOnly(1);
      assertThat(report.speculativeIterations()).isZero();
      assertThat(report.reason()).contains("hunch.buffer-limit leaves no room");
    }
  }
}

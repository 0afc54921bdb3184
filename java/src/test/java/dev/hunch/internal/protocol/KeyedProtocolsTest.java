package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.ManualRun.Ahead;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the protocols that find conflicts by address have in common. */
@ParameterizedClass
@ValueSource(strings = {"timestamp", "invalidation", "signature", "version-copy"})
class KeyedProtocolsTest {
  private final ManualRun run;

  enum Access {
    R,
    W,
    RDX,
    OTHER_RDX;

    void make(Chunk chunk, long operand) {
      switch (this) {
        case R -> chunk.get(0);
        case W -> chunk.set(0, operand);
        case RDX -> chunk.apply(Op.ADD | Op.LONG, 0, operand);
        case OTHER_RDX -> chunk.apply(Op.MULTIPLY | Op.LONG, 0, operand);
      }
    }
  }

  KeyedProtocolsTest(String protocol) throws CannotSpeculate {
    run = new ManualRun(protocol);
  }

  @AfterEach
  void close() {
    run.close();
  }

  /** The last column of Table 1 of ReduxSTM. Its last row aborts there, and need not here. */
  @ParameterizedTest(name = "{0} - {1}")
  @CsvSource({
    "R, R, true, 2",
    "R, W, true, 5",
    "R, RDX, true, 7",
    "W, R, false, 3",
    "W, W, true, 5",
    "W, RDX, true, 8",
    "RDX, R, false, 5",
    "RDX, W, true, 5",
    "RDX, RDX, true, 10",
    "RDX, OTHER_RDX, true, 25"
  })
  void onlyAReadAfterAChangeConflicts(Access first, Access second, boolean kept, long result) {
    for (long chunk = 0; chunk <= 2; chunk += 2) {
      run.cells[0] = 2;
      Ahead later = run.ahead(chunk + 1, chunk);
      second.make(later, 5);
      Chunk earlier = chunk == 0 ? run.inPlace(chunk) : run.ahead(chunk, chunk);
      first.make(earlier, 3);

      assertThat(earlier.finish()).isTrue();
      assertThat(later.finish()).isEqualTo(kept);
      assertThat(run.cells[0]).isEqualTo(result);
    }
  }

  @Test
  void neighbouringWordsDoNotConflict() {
    Ahead later = run.ahead(1);
    later.get(1);
    run.inPlace(0).set(0, 7).set(2, 7).finish();

    assertThat(later.finish()).isTrue();
  }

  @Test
  void aReductionThatIsReadBecomesAReadAndAWrite() {
    Ahead later = run.ahead(1);
    assertThat(later.apply(Op.ADD | Op.LONG, 0, 5).get(0)).isEqualTo(5);
    run.inPlace(0).set(0, 7).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aReductionThatIsOverwrittenBecomesAWriteAlone() {
    Ahead later = run.ahead(1);
    assertThat(later.apply(Op.ADD | Op.LONG, 0, 5).set(0, 9).get(0)).isEqualTo(9);
    run.inPlace(0).set(0, 7).finish();

    assertThat(later.finish()).isTrue();
    assertThat(run.cells[0]).isEqualTo(9);
  }

  @Test
  void theLoadOfAReductionThatCannotBeDeferredIsARead() {
    Ahead later = run.ahead(1);
    later.apply(Op.ADD | Op.LONG, 0, 5).apply(Op.SET | Op.BYTE, 0, 1);
    run.inPlace(0).set(0, 1 << 20).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void addendsAreNotSummedBeforehand() {
    Ahead later = run.ahead(1);
    long one = Double.doubleToRawLongBits(1);
    later.apply(Op.ADD | Op.DOUBLE, 0, one).apply(Op.ADD | Op.DOUBLE, 0, one);
    run.inPlace(0).set(0, Double.doubleToRawLongBits(1e16)).finish();

    assertThat(later.finish()).isTrue();
    assertThat(Double.longBitsToDouble(run.cells[0])).isEqualTo(1e16).isNotEqualTo(1e16 + 2);
  }

  @Test
  void aCellAcrossTwoWordsConflictsThroughEither() {
    Ahead later = run.ahead(1);
    later.get(1);
    Chunk head = run.inPlace(0);
    head.views.of(run.region).write(Op.SET | Op.LONG, 4, -1);
    head.finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aChunkThatStartsDuringAWriteBackIsCheckedAgainstIt() {
    Chunk head = run.inPlace(0).set(0, 7);
    Ahead later = run.ahead(1);
    later.get(1);
    head.set(1, 7).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aChunkThatStartsAfterACommitIsNotCheckedAgainstIt() {
    run.ahead(0).set(0, 7).finish();
    Ahead later = run.ahead(1, 1);

    assertThat(later.get(0)).isEqualTo(7);
    assertThat(later.finish()).isTrue();
  }

  @Test
  void writesUnderTheKeysOfAGroupThatHasSinceGrownAreNotMissed() {
    Chunk head = run.inPlace(0);
    Ahead later = run.ahead(1);
    later.views.of(new Region(run.region.segment.asSlice(8), Op.LONG));
    later.journal.begin(1, 0);
    later.get(0);
    head.set(0, 7).finish();

    assertThat(later.finish()).isFalse();
  }
}

package dev.hunch.internal.protocol;

import static dev.hunch.internal.protocol.ManualRun.ADD;
import static dev.hunch.internal.protocol.ManualRun.GET;
import static dev.hunch.internal.protocol.ManualRun.MULTIPLY;
import static dev.hunch.internal.protocol.ManualRun.SET;
import static dev.hunch.internal.protocol.ManualRun.SET_BYTE;
import static dev.hunch.internal.protocol.ManualRun.SET_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.internal.buffer.chunk.CannotSpeculate;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import dev.hunch.testing.Hunches;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the protocols that find conflicts by address have in common. */
@ParameterizedClass
@ValueSource(strings = {"timestamp", "invalidation", "signature", "version-copy"})
class ChunkProtocolsTest {
  private static final int N = 1000;

  private final String protocol;
  private final ManualRun run;

  enum Access {
    R(GET),
    W(SET),
    RDX(ADD),
    OTHER_RDX(MULTIPLY);

    final int kind;

    Access(int kind) {
      this.kind = kind;
    }
  }

  private static final class Counter {
    long value;
  }

  ChunkProtocolsTest(String protocol) throws CannotSpeculate {
    this.protocol = protocol;
    run = new ManualRun(protocol);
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
    for (int chunk = 0; chunk <= 2; chunk += 2) {
      run.setCell(0, 2);
      Chunk later = run.ahead(chunk + 1).apply(second.kind, 0, 5);
      Chunk earlier = chunk == 0 ? run.head(chunk) : run.ahead(chunk);

      assertThat(earlier.apply(first.kind, 0, 3).finish()).isTrue();
      assertThat(later.finish()).isEqualTo(kept);
      assertThat(run.cell(0)).isEqualTo(result);
    }
  }

  @Test
  void neighbouringWordsDoNotConflict() {
    Chunk later = run.ahead(1).get(1);
    run.head(0).set(0, 7).set(2, 7).finish();

    assertThat(later.finish()).isTrue();
  }

  @Test
  void aReductionThatIsReadBecomesAReadAndAWrite() {
    Chunk later = run.ahead(1).apply(ADD, 0, 5).sees(0, 5);
    run.head(0).set(0, 7).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aReductionThatIsOverwrittenBecomesAWriteAlone() {
    Chunk later = run.ahead(1).apply(ADD, 0, 5).set(0, 9).sees(0, 9);
    run.head(0).set(0, 7).finish();

    assertThat(later.finish()).isTrue();
    assertThat(run.cell(0)).isEqualTo(9);
  }

  @Test
  void aWordThatIsStoredInPartIsStillRead() {
    Chunk later = run.ahead(1).apply(SET_BYTE, 0, 1).sees(0, 1);
    run.head(0).set(0, 1 << 20).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aCellAcrossTwoWordsIsLeftToTheUnchangedBody() {
    Chunk head = run.head(0);

    assertThat(head.tries(SET_UNALIGNED, 4, -1)).isFalse();
    assertThat(head.run.barrier()).contains("not aligned");
  }

  @Test
  void aChunkThatStartsBeforeACommitEndsIsCheckedAgainstIt() {
    Chunk head = run.head(0).set(0, 7);
    Chunk later = run.ahead(1).get(1);
    head.set(1, 7).finish();

    assertThat(later.finish()).isFalse();
  }

  @Test
  void aChunkThatStartsAfterACommitIsNotCheckedAgainstIt() {
    run.ahead(0).set(0, 7).finish();

    assertThat(run.ahead(1).sees(0, 7).finish()).isTrue();
  }

  @Test
  void addendsAreNotSummedBeforehandAndDoNotConflict() {
    double[] sum = {1e16};
    try (Hunch hunch = forced()) {
      Report report = hunch.forEach(0, N, _ -> sum[0] += 1);

      assertThat(sum[0]).isEqualTo(1e16);
      assertServed(report);
      assertThat(report.squashes()).isZero();
    }
  }

  @Test
  void independentIterationsAreBufferedAndNeverSquashed() {
    long[] cells = new long[N];
    try (Hunch hunch = forced()) {
      Report report = hunch.forEach(0, N, i -> cells[i] = Math.abs(cells[i] - i));

      assertThat(cells).isEqualTo(LongStream.range(0, N).toArray());
      assertServed(report);
      assertThat(report.squashes()).isZero();
      assertThat(report.serialNanos()).isPositive();
    }
  }

  @Test
  void aDependenceThroughAFieldOrABulkCopyIsFound() {
    Counter counter = new Counter();
    long[] seen = new long[N];
    long[] shifted = new long[N + 1];
    shifted[0] = 7;
    try (Hunch hunch = forced()) {
      Report byField = hunch.forEach(0, N, i -> seen[i] = counter.value++);
      Report byCopy = hunch.forEach(0, N, i -> System.arraycopy(shifted, i, shifted, i + 1, 1));

      assertThat(seen).isEqualTo(LongStream.range(0, N).toArray());
      assertThat(shifted).containsOnly(7);
      assertThat(byField.squashes()).isPositive();
      assertThat(byCopy.squashes()).isPositive();
    }
  }

  private Hunch forced() {
    return Hunches.eager().option("hunch.protocol", protocol).build();
  }

  private void assertServed(Report report) {
    assertThat(report.speculativeIterations()).isPositive();
    assertThat(report.explain()).contains("protocol: " + protocol);
  }
}

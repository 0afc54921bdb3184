package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.attempt.Abandoned;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.protocol.ManualRun.Ahead;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What sets {@code timestamp} and {@code invalidation} apart, from each other and the rest. */
class ReduxTest {
  @Test
  void aSecondReadKeepsTheFirstTimestamp() throws Exception {
    try (ManualRun run = new ManualRun("timestamp")) {
      Ahead later = run.ahead(1);
      // Only half of the word, so that the second read goes to memory too.
      later.views.of(run.region).read(0, Integer.BYTES, 0);
      run.inPlace(0).set(0, 7).finish();
      later.get(0);

      assertThat(later.finish()).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timestamp", "invalidation"})
  void aRunningChunkMayReadWhatItsPredecessorHasJustCommitted(String protocol) throws Exception {
    try (ManualRun run = new ManualRun(protocol)) {
      Ahead later = run.ahead(1);
      run.ahead(0).set(0, 7).finish();

      assertThat(later.get(0)).isEqualTo(7);
      assertThat(later.finish()).isTrue();
    }
  }

  @Test
  void underTimestampsAChunkKillsItselfAtItsCommitEvenIfTheValueIsTheSame() throws Exception {
    try (ManualRun run = new ManualRun("timestamp")) {
      Ahead later = run.ahead(1);
      run.inPlace(0).set(0, later.get(0)).finish();

      assertThat(later.journal.isStale()).isFalse();
      assertThat(later.finish()).isFalse();
    }
  }

  @Test
  void underInvalidationACommitKillsItsReadersWhichRollBackAtTheirNextAccess() throws Exception {
    try (ManualRun run = new ManualRun("invalidation")) {
      Ahead bystander = run.ahead(1);
      Ahead reader = run.ahead(2);
      bystander.get(1);
      reader.get(0);
      Chunk head = run.inPlace(0).set(0, 7);
      assertThat(reader.journal.isStale()).isFalse();
      head.finish();

      assertThatThrownBy(() -> reader.get(9)).isInstanceOf(Abandoned.class);
      assertThatThrownBy(() -> reader.set(9, 1)).isInstanceOf(Abandoned.class);
      assertThatThrownBy(() -> reader.apply(Op.ADD | Op.LONG, 9, 1)).isInstanceOf(Abandoned.class);
      assertThat(bystander.finish()).isTrue();
    }
  }

  /** The chunk has read cell 0; the head, still running, has since written cells 0 and 1. */
  @ParameterizedTest
  @CsvSource({
    "serializable, 1, true",
    "serializable, 2, true",
    "virtual-world, 1, false",
    "virtual-world, 2, true",
    "opaque, 1, false",
    "opaque, 2, false"
  })
  void theLevelSaysWhatAnOvertakenChunkMayStillRead(String level, int cell, boolean allowed)
      throws Exception {
    for (String protocol : List.of("timestamp", "invalidation")) {
      try (ManualRun run = new ManualRun(protocol, "hunch.consistency", level)) {
        Ahead later = run.ahead(1);
        later.get(0);
        run.inPlace(0).set(0, 7).set(1, 7);

        if (allowed) {
          assertThat(later.get(cell)).as(protocol).isEqualTo(run.cells[cell]);
        } else {
          assertThatThrownBy(() -> later.get(cell), protocol).isInstanceOf(Abandoned.class);
          assertThat(later.journal.isStale()).isTrue();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "timestamp, virtual-world",
    "timestamp, opaque",
    "invalidation, virtual-world",
    "invalidation, opaque"
  })
  void noAttemptSeesHalfATransfer(String protocol, String level) {
    long[] balances = new long[512];
    LongArray accounts = LongArray.wrap(balances);
    int[] pairs = new Random(1).ints(50_000, 0, balances.length / 2).toArray();
    // Only the first window is sure to run ahead, whatever the OS does with the workers. Its second
    // chunk is made to miss the first, and its third to meet it.
    for (int i = 0; i < 3 * Hunches.CHUNK; i++) {
      pairs[i] = i % (2 * Hunches.CHUNK);
    }
    LongAdder mixedStates = new LongAdder();
    Hunch.Builder builder = Hunches.eager().option("hunch.side-effects", "trust");
    try (Hunch hunch =
        builder.option("hunch.protocol", protocol).option("hunch.consistency", level).build()) {
      Report report =
          hunch.forRange(
              0,
              pairs.length,
              (tx, i) -> {
                int from = 2 * pairs[i];
                long debt = accounts.get(tx, from);
                accounts.set(tx, from, debt - 1);
                long credit = accounts.get(tx, from + 1);
                accounts.set(tx, from + 1, credit + 1);
                mixedStates.add(debt + credit == 0 ? 0 : 1);
              });

      assertThat(mixedStates.sum()).isZero();
      assertThat(Arrays.stream(balances).map(Math::abs).sum()).isEqualTo(2L * pairs.length);
      assertThat(report.speculativeIterations()).isPositive();
      assertThat(report.squashes()).isPositive();
    }
  }
}

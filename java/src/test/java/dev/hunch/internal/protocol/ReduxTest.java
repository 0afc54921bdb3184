package dev.hunch.internal.protocol;

import static dev.hunch.internal.protocol.ManualRun.ADD;
import static dev.hunch.internal.protocol.ManualRun.EXPECT;
import static dev.hunch.internal.protocol.ManualRun.GET;
import static dev.hunch.internal.protocol.ManualRun.SET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.Report;
import dev.hunch.internal.protocol.ManualRun.Chunk;
import dev.hunch.testing.Hunches;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What sets {@code timestamp} and {@code invalidation} apart, from each other and the rest. */
class ReduxTest {
  @Test
  void aSecondReadKeepsTheFirstTimestamp() throws Exception {
    ManualRun run = new ManualRun("timestamp");
    Chunk later = run.ahead(1).sees(0, 0);
    run.head(0).set(0, 7).finish();

    assertThat(later.sees(0, 7).finish()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"timestamp", "invalidation"})
  void aRunningChunkMayReadWhatItsPredecessorHasJustCommitted(String protocol) throws Exception {
    ManualRun run = new ManualRun(protocol);
    Chunk later = run.ahead(1);
    run.ahead(0).set(0, 7).finish();

    assertThat(later.sees(0, 7).finish()).isTrue();
  }

  @Test
  void underTimestampsAChunkKillsItselfAtItsCommitEvenIfTheValueIsTheSame() throws Exception {
    ManualRun run = new ManualRun("timestamp");
    Chunk later = run.ahead(1).sees(0, 0);
    run.head(0).set(0, 0).finish();

    assertThat(later.isDoomed()).isFalse();
    assertThat(later.finish()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {GET, SET, ADD})
  void underInvalidationACommitKillsItsReadersWhichRollBackAtTheirNextAccess(int access)
      throws Exception {
    ManualRun run = new ManualRun("invalidation");
    Chunk bystander = run.ahead(1).get(1);
    Chunk reader = run.ahead(2).get(0);
    Chunk head = run.head(0).set(0, 7);
    assertThat(reader.isDoomed()).isFalse();

    head.finish();

    assertThat(reader.tries(access, 72, 1)).isFalse();
    assertThat(bystander.finish()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"timestamp", "invalidation"})
  void writeSetsAreKeptOnlyWhileChunksRead(String protocol) {
    int count = 64 * Hunches.CHUNK;
    long[] sum = {0};
    long[] seen = new long[count];
    boolean[] reads = new boolean[count];
    IntAction<RuntimeException> body =
        i -> {
          sum[0] += 1;
          if (reads[i]) {
            seen[i] = sum[0];
          }
        };
    try (Hunch hunch = Hunches.eager().option("hunch.protocol", protocol).build()) {
      // The first chunks of every call run ahead, whatever the OS does with the workers.
      for (int call = 0; call < 16; call++) {
        var _ = hunch.forEach(0, count, body);
      }
      assertThat(hunch.forEach(0, count, body).explain()).contains("only logged");

      Arrays.fill(reads, true);
      for (int call = 0; call < 2; call++) {
        sum[0] = -1;
        Report report = hunch.forEach(0, count, body);

        assertThat(seen).isEqualTo(LongStream.range(0, count).toArray());
        assertThat(report.squashes()).isPositive();
      }
      Arrays.fill(reads, false);
      assertThat(hunch.forEach(0, 4 * Hunches.CHUNK, body).explain())
          .contains("protocol: " + protocol)
          .doesNotContain("only logged");
    }
  }

  /** The chunk has read cell 0; a commit that is under way has since written cells 0 and 1. */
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
      ManualRun run = new ManualRun(protocol, "hunch.consistency", level);
      Chunk later = run.ahead(1).get(0);
      run.head(0).set(0, 7).set(1, 7).beginCommit();

      assertThat(later.tries(EXPECT, (long) cell * Long.BYTES, run.cell(cell)))
          .as(protocol)
          .isEqualTo(allowed);
      assertThat(later.isDoomed()).as(protocol).isEqualTo(!allowed);
    }
  }

  /**
   * Every commit leaves two cells equal. A chunk that finds them otherwise throws. The commits go
   * on until one has come between the two reads.
   */
  @ParameterizedTest
  @CsvSource({
    "timestamp, virtual-world",
    "timestamp, opaque",
    "invalidation, virtual-world",
    "invalidation, opaque"
  })
  @Timeout(60)
  void noAttemptSeesHalfACommit(String protocol, String level) throws Exception {
    ManualRun run = new ManualRun(protocol, "hunch.consistency", level);
    Chunk head = run.head(0);
    Chunk reader = run.ahead(1);
    AtomicBoolean wasOvertaken = new AtomicBoolean();
    var commits =
        CompletableFuture.supplyAsync(
            () -> {
              int value = 0;
              while (value < 5_000 || !wasOvertaken.get()) {
                value++;
                head.restart().set(0, value).set(1, value).commit();
              }
              return value;
            });
    try {
      while (!commits.isDone() && !Thread.currentThread().isInterrupted()) {
        long guess = run.cell(0);
        if (reader.restart().tries(EXPECT, 0, guess) && !reader.tries(EXPECT, Long.BYTES, guess)) {
          assertThat(reader.run.barrier()).contains("was stopped");
          wasOvertaken.set(true);
        }
      }
    } finally {
      // Ends the commits if the test has failed or timed out.
      wasOvertaken.set(true);
    }
    int last = commits.get();

    assertThat(reader.restart().sees(0, last).sees(1, last).finish()).isTrue();
  }
}

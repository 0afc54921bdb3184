package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.internal.atomic.algorithm.Transactions;
import dev.hunch.internal.atomic.hardware.Emulator;
import dev.hunch.internal.atomic.hardware.RetryPolicy;
import dev.hunch.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract under the emulator, and what only that can arrange. */
class EmulatedRtmIT extends HybridContract {
  private static Emulator emulator;

  private final Block<RuntimeException> increment = tx -> cells.add(tx, 0, 1);

  static Stream<HybridSetup> committingSetups() {
    return HybridSetup.all();
  }

  @BeforeAll
  static void startEmulator() {
    emulator = Emulator.start();
  }

  @AfterEach
  void resetEmulator() {
    emulator.offer(Emulator.RTM);
    emulator.script(Emulator.NO_REASON, 0);
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.ALL)
  void aBlockTriesAgainOnlyForTheRetryBitOrTheLock(HybridSetup setup) {
    Hunch hunch = open(setup);
    assertThat(hunch.usesHardware()).isTrue();

    for (int status :
        new int[] {
          Emulator.CONFLICT,
          Emulator.CONFLICT_FOR_GOOD,
          Emulator.CAPACITY,
          Emulator.LOCK_HELD,
          Emulator.NO_REASON
        }) {
      emulator.script(status, Integer.MAX_VALUE);
      runOnce(hunch, increment);
    }

    assertThat(cells.get(0)).isEqualTo(5);
    assertThat(stats().toString())
        .endsWith(
            "in hardware 0 commits, aborts"
                + " {conflict=5, capacity=1, lock=4, validation=0, other=1, unsupported=0}");
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.ALL)
  void aRetryCanCommit(HybridSetup setup) {
    Hunch hunch = open(setup);
    assertThat(hunch.usesHardware()).isTrue();

    for (int round = 0; round < ROUNDS; round++) {
      emulator.script(Emulator.CONFLICT, 1);
      runOnce(hunch, increment);
    }

    assertThat(cells.get(0)).isEqualTo(ROUNDS);
    assertThat(aborts("conflict")).isEqualTo(ROUNDS);
    assertThat(stats().hardwareCommits()).isPositive();
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.ALL)
  void aBodyThatKeepsFailingStopsTryingButOthersGoOn(HybridSetup setup) {
    Hunch hunch = open(setup);
    assertThat(hunch.usesHardware()).isTrue();
    emulator.script(Emulator.CONFLICT_FOR_GOOD, Integer.MAX_VALUE);
    var _ = fresh(increment);

    for (int i = 0; i < 1000; i++) {
      hunch.atomically(increment);
    }
    long tries = aborts("conflict");
    hunch.atomically(tx -> cells.add(tx, 1, 1));

    assertThat(cells.toArray()).containsExactly(1000, 1, 0, 0);
    assertThat(tries).isBetween(RetryPolicy.PATIENCE + 1L, 30L);
    assertThat(aborts("conflict")).isEqualTo(tries + 1);
  }

  @Test
  void aBodyThatMayAllocateNeverTriesHardware() {
    Hunch hunch = open(new HybridSetup("body", "ffi"));

    runRounds(hunch, tx -> cells.add(tx, 0, new long[3].length));
    runRounds(hunch, tx -> cells.add(tx, 1, Long.toString(cells.get(tx, 0)).length()));

    assertThat(cells.toArray()).containsExactly(3 * ROUNDS, 2 * ROUNDS, 0, 0);
    assertThat(stats().serialRuns()).isZero();
    assertThat(stats().toString()).doesNotContain("hardware");
  }

  @Test
  void dryRunsAreAtomicBesideSoftwareBlocks() {
    int transfers = 100_000;
    try (Hunch dry = new HybridSetup("body", "ffi").open(2);
        Hunch software = HybridSetup.SOFTWARE.open(1)) {
      assertThat(dry.usesHardware()).isTrue();
      emulator.script(Emulator.NO_REASON, Integer.MAX_VALUE);
      var beside =
          CompletableFuture.supplyAsync(
              () -> transfer(software, transfers), Thread.ofPlatform()::start);
      assertThat(transfer(dry, transfers).speculativeIterations()).isEqualTo(transfers);
      assertThat(beside.join().iterations()).isEqualTo(transfers);
    }

    assertThat(cells.toArray()).containsExactly(-2L * transfers, 2L * transfers, 0, 0);
    // A dry run has no read set, and a software block has two reads.
    assertThat(stats().reads()).isLessThan(3L * transfers);
  }

  @Test
  void aDryRunThatWaitsForAnotherBlockLetsItIn() {
    Hunch hunch = open(new HybridSetup("body", "ffi"));
    assertThat(hunch.usesHardware()).isTrue();
    emulator.script(Emulator.NO_REASON, Integer.MAX_VALUE);
    Block<RuntimeException> awaitFlag =
        tx -> {
          while (cells.get(tx, 0) == 0) {
            var _ = cells.get(tx, 1);
          }
        };
    var waiter =
        CompletableFuture.runAsync(() -> runOnce(hunch, awaitFlag), Thread.ofPlatform()::start);
    while (aborts("other") == 0) {
      Thread.onSpinWait();
    }

    open(HybridSetup.SOFTWARE).atomically(increment);

    waiter.join();
    assertThat(cells.toArray()).containsExactly(1, 0, 0, 0);
  }

  @Test
  void aDryRunThatThrowsIsUndone() {
    Hunch hunch = open(new HybridSetup("body", "ffi"));
    assertThat(hunch.usesHardware()).isTrue();
    emulator.script(Emulator.NO_REASON, Integer.MAX_VALUE);
    Block<RuntimeException> outOfBounds =
        tx -> {
          cells.add(tx, 0, 1);
          cells.set(tx, 0, 7);
          cells.set(tx, 4, 1);
        };

    assertThatThrownBy(() -> runOnce(hunch, outOfBounds))
        .isInstanceOf(IndexOutOfBoundsException.class);

    assertThat(cells.toArray()).containsOnly(0);
    assertThat(aborts("other")).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"commit", "body"})
  void whereHardwareIsRequiredABlockFailsInsteadOfRunningInSoftware(String use) {
    List<Long> seen = new ArrayList<>();
    try (Hunch hunch =
        Hunch.builder().option("hunch.htm", use).option("hunch.htm-required", "on").build()) {
      runRounds(hunch, increment);
      assertThat(stats().hardwareCommits()).isPositive();
      assertThatIllegalStateException()
          .isThrownBy(() -> hunch.atomically(tx -> seen.add(cells.get(tx, 0))))
          .withMessageStartingWith("hunch.htm-required is on, but EmulatedRtmIT.java:");

      emulator.script(Emulator.CONFLICT, Integer.MAX_VALUE);
      assertThatIllegalStateException()
          .isThrownBy(() -> IntStream.range(0, 1 << 20).forEach(_ -> hunch.atomically(increment)))
          .withMessageContaining("keep aborting");
    }

    assertThat(seen).isEmpty();
    assertThat(cells.get(0)).isEqualTo(stats().commits());
  }

  @Test
  void aProcessorThatCannotCommitLeavesExactlyTheSoftwareEngine() {
    emulator.offer(0);
    assertSoftwareBecause("this processor has no RTM");
    assertThatIllegalStateException()
        .isThrownBy(() -> Hunch.builder().option("hunch.htm-required", "on").build())
        .withMessage("hunch.htm-required is on, but this processor has no RTM");
    emulator.offer(Emulator.RTM | Emulator.RTM_ALWAYS_ABORT);
    assertSoftwareBecause("microcode aborts every RTM transaction");
    emulator.offer(Emulator.RTM);
    emulator.script(Emulator.NO_REASON, Integer.MAX_VALUE);
    assertSoftwareBecause("even empty transactions abort");
  }

  @Test
  void autoCommitsThroughFfi() {
    assertThat(blocksWith("auto").hardware.reason()).isEqualTo("RTM commits blocks, through FFI");
  }

  private static void assertSoftwareBecause(String reason) {
    for (String use : new String[] {"auto", "commit", "body"}) {
      Blocks blocks = blocksWith(use);
      assertThat(blocks.hardware.isUsed()).isFalse();
      assertThat(blocks.hardware.reason()).contains(reason);
      assertThat(blocks.algorithm).isSameAs(blocksWith("off").algorithm);
    }
  }

  private static Blocks blocksWith(String use) {
    return new Blocks(Settings.of(Map.of("hunch.htm", use)).atomic(), Transactions.FACTORY);
  }
}

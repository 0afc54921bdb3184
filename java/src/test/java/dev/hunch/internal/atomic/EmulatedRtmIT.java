package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.internal.atomic.algorithm.RetryPolicy;
import dev.hunch.internal.atomic.algorithm.Transactions;
import dev.hunch.internal.atomic.hardware.Emulator;
import dev.hunch.internal.settings.Settings;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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
  void eachCauseHasItsNumberOfTries(HybridSetup setup) {
    Hunch hunch = open(setup);
    assertThat(hunch.usesHardware()).isTrue();

    for (int status :
        new int[] {Emulator.CONFLICT, Emulator.CAPACITY, Emulator.LOCK_HELD, Emulator.NO_REASON}) {
      emulator.script(status, Integer.MAX_VALUE);
      runOnce(hunch, increment);
    }

    assertThat(cells.get(0)).isEqualTo(4);
    assertThat(stats().toString())
        .endsWith(
            "in hardware 0 commits, aborts"
                + " {conflict=4, capacity=1, lock=4, validation=0, other=2, unsupported=0}");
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
    emulator.script(Emulator.CAPACITY, Integer.MAX_VALUE);
    var _ = fresh(increment);

    for (int i = 0; i < 1000; i++) {
      hunch.atomically(increment);
    }
    long tries = aborts("capacity");
    hunch.atomically(tx -> cells.add(tx, 1, 1));

    assertThat(cells.toArray()).containsExactly(1000, 1, 0, 0);
    assertThat(tries).isBetween(RetryPolicy.PATIENCE + 1L, 30L);
    assertThat(aborts("capacity")).isEqualTo(tries + 1);
  }

  @Test
  void aProcessorThatCannotCommitLeavesExactlyTheSoftwareEngine() {
    emulator.offer(0);
    assertSoftwareBecause("this processor has no RTM");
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

package dev.hunch.internal.atomic.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.Block;
import dev.hunch.Hunch;
import dev.hunch.IntAction;
import dev.hunch.LongArray;
import dev.hunch.internal.atomic.hardware.Emulator.Finding;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Single-steps each transaction, and aborts it as a processor would. So a body commits only once
 * its dry runs have had it compiled.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WarmTransactionIT {
  /** Interpreted code needs several times as many. */
  private static final int MOST_STEPS = 1500;

  private static Emulator emulator;

  private final Hunch hunch =
      Hunch.builder()
          .threads(2)
          .option("hunch.htm", "body")
          .option("hunch.governor", "off")
          .option("hunch.chunk", "4")
          .build();

  private long calls;

  @BeforeAll
  static void startEmulator() {
    emulator = Emulator.start();
  }

  @BeforeEach
  void singleStep() throws IOException {
    assertThat(hunch.usesHardware()).isTrue();
    emulator.singleStep(MOST_STEPS);
  }

  @AfterEach
  void close() throws IOException {
    hunch.close();
    emulator.singleStep(0);
  }

  private void assertCommitsOnlyOnceWarm(BooleanSupplier commits) {
    assertThat(commits.getAsBoolean()).isFalse();
    assertThat(emulator.finding()).isNotEqualTo(Finding.NOTHING);
    for (calls = 2; !commits.getAsBoolean(); calls++) {
      assertThat(Thread.currentThread().isInterrupted()).as("%s", emulator.finding()).isFalse();
    }
    assertThat(emulator.finding()).isEqualTo(Finding.NOTHING);
    assertThat(emulator.steps()).isPositive();
  }

  @Test
  void aWarmBlockHasNoSystemCallJvmCallOrVzeroupper() {
    LongArray accounts = LongArray.allocate(Arena.ofAuto(), 2);
    Block<RuntimeException> transfer =
        tx -> {
          accounts.set(tx, 0, accounts.get(tx, 0) - 1);
          accounts.set(tx, 1, accounts.get(tx, 1) + 1);
        };
    long before = AtomicStats.total().hardwareCommits();

    assertCommitsOnlyOnceWarm(
        () -> {
          hunch.atomically(transfer);
          return AtomicStats.total().hardwareCommits() > before;
        });

    assertThat(accounts.toArray()).containsExactly(-calls, calls);
  }

  @Test
  void norHasAWarmChunk() {
    long[] cells = new long[5];
    IntAction<RuntimeException> body = i -> cells[i + 1] += cells[0] + 1;

    assertCommitsOnlyOnceWarm(() -> hunch.forEach(0, 4, body).hardwareCommits() > 0);

    assertThat(cells).containsExactly(0, calls, calls, calls, calls);
  }
}

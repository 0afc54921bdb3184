package dev.hunch.internal.atomic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract on a processor with RTM, and the races that the emulator cannot isolate. */
class RealRtmIT extends HybridContract {
  private static final int TRANSFERS = 200_000;

  /** A body has not been seen to commit on a real processor: see docs/hardware.md. */
  static Stream<HybridSetup> committingSetups() {
    return HybridSetup.commits();
  }

  @BeforeEach
  void requireRtm() {
    Hunch hunch = open(new HybridSetup("auto", "auto"));
    assumeTrue(hunch.usesHardware(), hunch::hardwareReason);
  }

  @ParameterizedTest
  @MethodSource(HybridSetup.ALL)
  void hardwareAndSoftwareThreadsKeepTheTotal(HybridSetup setup) {
    try (Hunch hardware = setup.open(2);
        Hunch software = HybridSetup.SOFTWARE.open(2)) {
      CompletableFuture<Report> beside =
          CompletableFuture.supplyAsync(() -> transfer(software), Thread.ofPlatform()::start);
      assertThat(transfer(hardware).speculativeIterations()).isPositive();
      assertThat(beside.join().speculativeIterations()).isPositive();
    }

    assertThat(cells.toArray()).containsExactly(-2 * TRANSFERS, 2 * TRANSFERS, 0, 0);
    if (setup.runsBodies()) {
      long tries = stats().hardwareAborts().values().stream().mapToLong(count -> count).sum();
      assertThat(tries + stats().hardwareCommits()).isPositive();
    } else {
      assertThat(stats().hardwareCommits()).isBetween(1L, (long) TRANSFERS);
      assertThat(aborts("conflict") + aborts("lock") + aborts("validation")).isPositive();
    }
  }

  private Report transfer(Hunch hunch) {
    return hunch.forRangeUnordered(
        0,
        TRANSFERS,
        (tx, _) -> {
          long from = cells.get(tx, 0);
          long to = cells.get(tx, 1);
          if (from + to != 0) {
            throw new AssertionError("A block saw a mixed state");
          }
          cells.set(tx, 0, from - 1);
          cells.set(tx, 1, to + 1);
        });
  }
}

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

  /** These cases are too short to warm a body up. */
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
          CompletableFuture.supplyAsync(
              () -> transfer(software, TRANSFERS), Thread.ofPlatform()::start);
      assertThat(transfer(hardware, TRANSFERS).speculativeIterations()).isPositive();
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
}

package dev.hunch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.internal.report.RunStats;
import dev.hunch.testing.Hunches;
import dev.hunch.testing.LoopFixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest extends LoopFixture {
  private final LongArray cells = LongArray.allocate(arena, COUNT + 1);

  @Test
  void aLoopWithoutDependencesIsNeverSquashed() {
    Report report = hunch.forRange(0, COUNT, (tx, i) -> cells.get(tx, i));

    assertThat(report.speculativeIterations()).isBetween(1L, (long) COUNT - Hunches.CHUNK);
    assertThat(report.squashes()).isZero();
    assertThat(report.reason()).isEqualTo("the number of threads");
  }

  @Test
  void aRecurrenceIsSquashed() {
    Report report = recurrence(hunch);

    assertThat(report.squashes()).isPositive();
    assertThat(report.iterations()).isEqualTo(COUNT);
    assertThat(report.bufferBytes()).isPositive();
  }

  @Test
  void oneThreadIsGivenAsTheReason() {
    try (Hunch alone = Hunches.eager().threads(1).build()) {
      Report report = recurrence(alone);

      assertThat(report.speculativeIterations()).isZero();
      assertThat(report.squashes()).isZero();
      assertThat(report.bufferBytes()).isZero();
      assertThat(report.reason()).contains("hunch.threads");
    }
  }

  @Test
  void saysWhyTheBodyWasNotSpecialised() {
    try (Hunch plain = Hunches.eager().option("hunch.specialize", "off").build()) {
      assertThat(recurrence(plain).reason()).contains("not specialised: hunch.specialize is off");
    }
  }

  @Test
  void theBufferLimitIsGivenAsTheReason() {
    try (Hunch cramped = Hunches.eager().option("hunch.buffer-limit", "1").build()) {
      Report report = cramped.forRange(0, AHEAD, (tx, _) -> cells.fill(tx, 1));

      assertThat(report.reason()).contains("hunch.buffer-limit");
    }
  }

  @Test
  void saysWhetherAForcedProtocolServedTheBody() {
    long[] plain = new long[COUNT];
    try (Hunch forced = Hunches.throughViews().option("hunch.protocol", "timestamp").build()) {
      assertThat(recurrence(forced).explain()).contains("ignored: hunch.protocol");
    }
    try (Hunch forced = Hunches.eager().option("hunch.protocol", "timestamp").build()) {
      assertThat(forced.forEach(0, COUNT, i -> plain[i] = i).explain())
          .contains("protocol: timestamp")
          .doesNotContain("ignored");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "page-table, hunch.consistency, opaque, true",
    "timestamp, hunch.consistency, opaque, false",
    "timestamp, hunch.signature-bits, 1024, true",
    "invalidation, hunch.signature-bits, 1024, false",
    "version-copy, hunch.simd, off, true",
    "auto, hunch.read-signature-bits, 64, true",
    "auto, hunch.consistency, serializable, false"
  })
  void namesASettingThatHasNoEffect(String protocol, String key, String value, boolean ignored) {
    try (Hunch chosen =
        Hunches.eager().option("hunch.protocol", protocol).option(key, value).build()) {
      Report report = chosen.forEach(0, 1, _ -> {});

      assertThat(report.explain().contains("ignored: " + key)).isEqualTo(ignored);
      assertThat(report.toString().contains("ignored: " + key)).isEqualTo(ignored);
    }
  }

  @Test
  void anEmptyLoopIsDescribed() {
    assertThat(hunch.forRange(0, 0, (_, _) -> {}))
        .hasToString("0 iterations, 0% run ahead, 0 squashes; limit: the loop is empty");
  }

  @Test
  void readsAsOneLine() {
    RunStats stats = new RunStats();
    stats.iterations = 2_000_000;
    stats.speculativeIterations = 900_000;
    stats.squashes = 1234;
    stats.stoppedEarly = true;
    stats.limit = "luck";

    assertThat(new Report(stats))
        .hasToString(
            "2,000,000 iterations (stopped early), 45% run ahead, 1,234 squashes; limit: luck");
  }

  private Report recurrence(Hunch runner) {
    Report report =
        runner.forRange(0, COUNT, (tx, i) -> cells.set(tx, i + 1, cells.get(tx, i) + 1));
    assertThat(cells.get(COUNT)).isEqualTo(COUNT);
    return report;
  }
}

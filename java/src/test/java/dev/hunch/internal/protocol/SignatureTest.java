package dev.hunch.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.LongArray;
import dev.hunch.Report;
import dev.hunch.internal.protocol.ManualRun.Ahead;
import dev.hunch.testing.Hunches;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SignatureTest {
  private static final String BITS = "hunch.signature-bits";

  @Test
  void readsTakeNoBufferMemory() throws Exception {
    try (ManualRun run = new ManualRun("signature")) {
      Ahead reader = run.ahead(0);
      for (int cell = 0; cell < run.cells.length; cell++) {
        reader.get(cell);
      }

      assertThat(reader.pool.peakBytes()).isZero();
      assertThat(reader.finish()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "signature, 512, false",
    "signature, 1024, true",
    "invalidation, 512, false",
    "invalidation, 1024, true"
  })
  void aLargerSignatureTellsMoreWordsApart(String protocol, String bits, boolean kept)
      throws Exception {
    try (ManualRun run = new ManualRun(protocol, BITS, bits)) {
      Ahead later = run.ahead(1);
      later.get(512);
      run.inPlace(0).set(0, 7).finish();

      assertThat(later.finish()).isEqualTo(kept);
    }
  }

  @Test
  void aFalseHitInTheWriteSignatureIsARecordedRead() throws Exception {
    try (ManualRun run = new ManualRun("signature", BITS, "512")) {
      run.cells[512] = 3;
      Ahead later = run.ahead(1);
      assertThat(later.set(0, 9).get(512)).isEqualTo(3);
      run.inPlace(0).set(512, 7).finish();

      assertThat(later.finish()).isFalse();
    }
  }

  @Test
  void aChunkWhoseReadsDisagreedKnowsItWhenItEnds() throws Exception {
    try (ManualRun run = new ManualRun("signature")) {
      Ahead later = run.ahead(1);
      long first = later.get(0);
      assertThat(later.journal.endedStale()).isFalse();
      run.inPlace(0).set(0, 7);

      assertThat(later.get(0)).isNotEqualTo(first);
      assertThat(later.journal.endedStale()).isTrue();
    }
  }

  @Test
  void theManagerKillsAZombieAndSparesAChunkThatIsOnlySlow() throws Exception {
    try (ManualRun run = new ManualRun("signature")) {
      Ahead slow = run.ahead(3, 1);
      Ahead zombie = run.ahead(4, 1);
      slow.get(1);
      zombie.get(0);
      run.inPlace(1).set(0, 7).finish();
      assertThat(zombie.journal.isStale()).isFalse();
      run.inPlace(2).finish();

      while (!zombie.journal.isStale()) {
        LockSupport.parkNanos(100_000);
      }
      assertThat(slow.finish()).isTrue();
    }
  }

  @Test
  void oneManagerServesAllLoopsParksBetweenThemAndEndsWithItsInstance() throws Exception {
    Set<Thread> others = managers();
    LongArray cells = LongArray.wrap(new long[256]);
    Set<Thread> seen = new HashSet<>();
    try (Hunch hunch = Hunches.eager().option("hunch.protocol", "signature").build()) {
      for (int loop = 0; loop < 5; loop++) {
        Report report = hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, cells.get(tx, i) + 1));
        assertThat(report.speculativeIterations()).isPositive();
        seen.addAll(managers());
      }
      seen.removeAll(others);
      assertThat(seen).singleElement().matches(Thread::isDaemon);
      while (seen.iterator().next().getState() != Thread.State.TIMED_WAITING) {
        LockSupport.parkNanos(100_000);
      }
    }
    seen.iterator().next().join();
  }

  private static Set<Thread> managers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("hunch-commit-manager"))
        .collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "256", "1000", "33554432", "many"})
  void aBadSizeIsRefused(String bits) {
    assertThatThrownBy(() -> Hunch.builder().option(BITS, bits))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(BITS, bits, "auto, or a power of two from 512 to 16777216");
  }

  @Test
  void signaturesBeyondTheBufferLimitLeaveTheLoopSequential() {
    LongArray cells = LongArray.wrap(new long[256]);
    Hunch.Builder builder = Hunches.eager().option("hunch.protocol", "signature");
    try (Hunch hunch =
        builder.option(BITS, "1048576").option("hunch.buffer-limit", "64k").build()) {
      Report report = hunch.forRange(0, 256, (tx, i) -> cells.set(tx, i, 1));

      assertThat(cells.toArray()).containsOnly(1);
      assertThat(report.speculativeIterations()).isZero();
      assertThat(report.reason()).contains("hunch.buffer-limit leaves no room");
    }
  }
}

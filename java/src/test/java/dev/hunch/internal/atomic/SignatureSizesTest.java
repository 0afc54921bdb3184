package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.Schedule.Stop.END;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.AtomicStats;
import dev.hunch.LongArray;
import dev.hunch.internal.atomic.TransactionHook.Step;
import dev.hunch.internal.settings.AtomicSettings.AlgorithmName;
import java.lang.foreign.Arena;
import java.util.Map;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Two blocks that share no word conflict only if a signature is too small to tell. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SignatureSizesTest {
  private static final int WORDS = 300;
  private static final String LARGE = "1048576";

  private final LongArray cells = LongArray.allocate(Arena.ofAuto(), 2 * WORDS);

  @ParameterizedTest
  @EnumSource(names = {"SIGNATURE", "SIGNATURE_EAGER"})
  void aSmallReadSignatureDoomsAnInnocentReader(AlgorithmName algorithm) {
    assertThat(readerRetries(algorithm, "64")).isOne();
    assertThat(readerRetries(algorithm, LARGE)).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"SIGNATURE", "SIGNATURE_EAGER"})
  void aSmallWriteSignatureHoldsUpAnInnocentReader(AlgorithmName algorithm) {
    assertThat(readerPassesWriter(algorithm, "64")).isFalse();
    assertThat(readerPassesWriter(algorithm, LARGE)).isTrue();
  }

  private long readerRetries(AlgorithmName algorithm, String bits) {
    AtomicStats before = AtomicStats.total();
    try (Schedule schedule = schedule(algorithm, bits, LARGE)) {
      schedule
          .block(
              tx -> {
                cells.copyTo(tx, 0, new long[WORDS], 0, WORDS);
                cells.add(tx, 0, 1);
              })
          .runTo(Step.COMMIT);
      schedule.block(tx -> cells.set(tx, WORDS, 1)).runTo(END);
      schedule.finish(0);
    }
    return AtomicStats.total().minus(before).retries();
  }

  private boolean readerPassesWriter(AlgorithmName algorithm, String bits) {
    try (Schedule schedule = schedule(algorithm, LARGE, bits)) {
      schedule.block(tx -> cells.fill(tx, 0, WORDS, 1)).runTo(Step.WRITE_BACK);
      boolean passed = schedule.block(tx -> cells.get(tx, WORDS)).tryRunTo(END);
      schedule.finish(0);
      return passed;
    }
  }

  private static Schedule schedule(AlgorithmName algorithm, String readBits, String writeBits) {
    return new Schedule(
        new AtomicSetup(algorithm, false),
        Map.of("hunch.read-signature-bits", readBits, "hunch.write-signature-bits", writeBits));
  }
}

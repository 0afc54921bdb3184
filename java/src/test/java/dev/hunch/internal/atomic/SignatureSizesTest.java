package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.Stage.Stop.END;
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
    try (Stage stage = stage(algorithm, bits, LARGE)) {
      stage
          .block(
              tx -> {
                cells.copyTo(tx, 0, new long[WORDS], 0, WORDS);
                cells.add(tx, 0, 1);
              })
          .runTo(Step.COMMIT);
      stage.block(tx -> cells.set(tx, WORDS, 1)).runTo(END);
      stage.finish(0);
    }
    return AtomicStats.total().minus(before).retries();
  }

  private boolean readerPassesWriter(AlgorithmName algorithm, String bits) {
    try (Stage stage = stage(algorithm, LARGE, bits)) {
      stage.block(tx -> cells.fill(tx, 0, WORDS, 1)).runTo(Step.WRITE_BACK);
      boolean passed = stage.block(tx -> cells.get(tx, WORDS)).tryRunTo(END);
      stage.finish(0);
      return passed;
    }
  }

  private static Stage stage(AlgorithmName algorithm, String readBits, String writeBits) {
    return new Stage(
        new AtomicSetup(algorithm, false),
        Map.of("hunch.read-signature-bits", readBits, "hunch.write-signature-bits", writeBits));
  }
}

package dev.hunch.shapes;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Report;
import dev.hunch.TxSegment;
import dev.hunch.testing.Hunches;
import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** An odd write to read-only memory ends the same way in place and ahead, specialised or not. */
class ReadOnlyWriteTest {
  private static final int COUNT = 16 * Hunches.CHUNK;

  private final MemorySegment readOnly = MemorySegment.ofArray(new double[4]).asReadOnly();
  private final DoubleArray frozen = DoubleArray.wrap(readOnly);
  private final TxSegment memory = TxSegment.wrap(readOnly);
  private final IntArray refusals = IntArray.wrap(new int[COUNT]);

  static Stream<Arguments> settings() {
    return Stream.of("detect", "trust")
        .flatMap(
            sideEffects -> Stream.of("on", "off").map(mode -> Arguments.of(sideEffects, mode)));
  }

  @ParameterizedTest
  @CsvSource({"on, 1", "off, 1", "on, 2", "off, 2"})
  void aBadIndexComesBeforeReadOnlyMemory(String specialize, int threads) {
    Hunch.Builder settings = Hunch.builder().threads(threads).option("hunch.governor", "off");
    try (Hunch hunch = settings.option("hunch.specialize", specialize).build()) {
      assertThatThrownBy(() -> hunch.forRange(4, 8, (tx, i) -> frozen.set(tx, i, 1)))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> hunch.forRange(0, 4, (tx, i) -> frozen.set(tx, i, 1)))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aBadOffsetComesAfterItAsOnASegment(String sideEffects, String specialize) {
    try (Hunch hunch = eager(sideEffects, specialize)) {
      Report report =
          hunch.forRange(
              0,
              COUNT,
              (tx, i) -> {
                try {
                  memory.set(tx, JAVA_LONG, 32, 1);
                } catch (IllegalArgumentException refused) {
                  refusals.set(tx, i, 1);
                } catch (IndexOutOfBoundsException outside) {
                  refusals.set(tx, i, -1);
                }
              });

      assertThat(refusals.toArray()).containsOnly(1);
      assertThat(report.speculativeIterations()).isPositive();
    }
  }

  @Test
  void anAtomicBlockGetsTheSegmentsOwnException() {
    Throwable expected = catchThrowable(() -> readOnly.set(JAVA_LONG, 32, 1));
    try (Hunch hunch = Hunch.builder().build()) {
      assertThatThrownBy(() -> hunch.atomically(tx -> memory.set(tx, JAVA_LONG, 32, 1)))
          .isExactlyInstanceOf(expected.getClass())
          .hasMessage(expected.getMessage());
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void writingNoElementsIsNoWrite(String sideEffects, String specialize) {
    double[] source = new double[2];
    frozen.copyFrom(4, source, 2, 0);
    frozen.fill(4, 4, 0);
    try (Hunch hunch = eager(sideEffects, specialize)) {
      Report report =
          hunch.forRange(
              0,
              COUNT,
              (tx, i) -> {
                frozen.copyFrom(tx, 4, source, 2, 0);
                frozen.fill(tx, 4, 4, 0);
              });

      assertThat(report.speculativeIterations()).isPositive();
    }
    assertThatThrownBy(() -> frozen.fill(5, 5, 0)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  private static Hunch eager(String sideEffects, String specialize) {
    return Hunches.eager()
        .option("hunch.side-effects", sideEffects)
        .option("hunch.specialize", specialize)
        .build();
  }
}

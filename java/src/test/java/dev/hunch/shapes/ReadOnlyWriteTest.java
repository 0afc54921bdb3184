package dev.hunch.shapes;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A write that is wrong in two ways gets the same exception, specialised or not. */
class ReadOnlyWriteTest {
  @ParameterizedTest
  @CsvSource({"on, 1", "off, 1", "on, 2", "off, 2"})
  void aBadIndexComesBeforeReadOnlyMemory(String specialize, int threads) {
    DoubleArray frozen = DoubleArray.wrap(MemorySegment.ofArray(new double[4]).asReadOnly());
    Hunch.Builder settings = Hunch.builder().threads(threads).option("hunch.governor", "off");
    try (Hunch hunch = settings.option("hunch.specialize", specialize).build()) {
      assertThatThrownBy(() -> hunch.forRange(4, 8, (tx, i) -> frozen.set(tx, i, 1)))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> hunch.forRange(0, 4, (tx, i) -> frozen.set(tx, i, 1)))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }
}

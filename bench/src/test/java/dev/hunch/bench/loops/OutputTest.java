package dev.hunch.bench.loops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class OutputTest {
  private static final double OTHER_NAN = Double.longBitsToDouble(0xfff8_0000_0000_0001L);

  @Test
  void comparesDoublesByBits() {
    assertThat(difference(new double[] {1, 0.0}, 1, 0.0)).isEmpty();
    assertThat(difference(new double[] {1, -0.0}, 1, 0.0)).contains("element 1 is -0.0, not 0.0");
    assertThat(difference(new double[] {Math.nextUp(1.0)}, 1)).isPresent();
    assertThat(difference(new double[] {1}, 1, 2)).isPresent();
  }

  @Test
  void looksPastNaNsThatDifferOnlyInPayload() {
    assertThat(difference(new double[] {OTHER_NAN}, Double.NaN)).isEmpty();
    assertThat(difference(new double[] {OTHER_NAN, 2}, Double.NaN, 3))
        .contains("element 1 is 2.0, not 3.0");
    assertThat(difference(new double[] {OTHER_NAN}, 1)).isPresent();
  }

  @Test
  void comparesAndRestoresInts() {
    int[] cells = {1, 2, 3};
    Output output = Output.of(cells);
    cells[2] = 4;
    assertThat(output.differenceFrom(Output.of(new int[] {1, 2, 3})))
        .contains("element 2 is 4, not 3");
    output.reset();
    assertThat(cells).containsExactly(1, 2, 3);
  }

  @Test
  void comparesAndRestoresAField() {
    var field = new AtomicInteger(3);
    Output output = Output.ofField(field::get, field::set);
    field.set(4);
    assertThat(output.differenceFrom(Output.of(new int[] {3}))).contains("element 0 is 4, not 3");
    output.reset();
    assertThat(field).hasValue(3);
  }

  private static Optional<String> difference(double[] actual, double... expected) {
    return Output.of(actual).differenceFrom(Output.of(expected));
  }
}

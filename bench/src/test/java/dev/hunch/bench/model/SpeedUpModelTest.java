package dev.hunch.bench.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeedUpModelTest {
  @ParameterizedTest
  @CsvSource({
    // Measured, parallel and serial; then the cores, and the speed-up on them.
    "2.0, 1.0, 0.0, 64, 64.0",
    "0.9, 0.0, 0.0, 64, 0.9",
    "1.5, 0.5, 0.0, 4, 2.0",
    "1.7, 0.9, 0.9, 2, 1.7",
    "1.5, 1.0, 0.1, 4, 3.0",
    "1.5, 1.0, 0.1, 16, 8.0"
  })
  void takesTheLongerOfWorkAndSpan(
      double measured, double parallel, double serial, int cores, double expected) {
    assertThat(new SpeedUpModel("loop", measured, parallel, serial).speedUp(cores))
        .isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.0 | 0.0 | cores",
        "1.0 | 0.1 | serial steps, from 16",
        "0.95 | 0.0 | work in order, from 64",
        "0.0 | 0.0 | work in order"
      })
  void namesTheLimitOnTheMostCores(double parallel, double serial, String expected) {
    assertThat(ModelSummary.limit(new SpeedUpModel("loop", 1, parallel, serial)))
        .isEqualTo(expected);
  }
}

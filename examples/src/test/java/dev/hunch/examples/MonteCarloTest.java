package dev.hunch.examples;

import static dev.hunch.examples.Plain.bits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.Hunch;
import dev.hunch.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonteCarloTest {
  private static final long SEED = 1946;
  private static final int HISTORIES = 30_000;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void talliesThePlainBitsAtEveryThreadCount(int threads) {
    try (Hunch hunch = Hunch.builder().threads(threads).build()) {
      double[] absorbed = new double[20];
      Report report = MonteCarlo.transport(hunch, SEED, HISTORIES, absorbed);

      assertThat(bits(absorbed)).isEqualTo(bits(Plain.transport(SEED, HISTORIES, absorbed.length)));
      assertThat(absorbed).doesNotContain(0);
      assertThat(report.speculativeIterations() > 0).as(report::explain).isEqualTo(threads > 1);
    }
  }
}

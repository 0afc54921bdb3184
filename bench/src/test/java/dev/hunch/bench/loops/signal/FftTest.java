package dev.hunch.bench.loops.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.loops.Inputs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plain version against the definition. The other versions are compared with it by bits. */
class FftTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 64, 2048})
  void agreesWithTheDirectTransform(int samples) {
    double[] signal = Inputs.randomVector(2 * samples);
    double[] spectrum = new double[signal.length];
    new Fft(signal).transform(spectrum, 0, 0, samples);
    assertThat(spectrum).containsExactly(directTransform(signal), within(1e-10));
  }

  private static double[] directTransform(double[] signal) {
    int n = signal.length / 2;
    double[] spectrum = new double[signal.length];
    for (int k = 0; k < n; k++) {
      for (int j = 0; j < n; j++) {
        double angle = -2 * Math.PI * (j * k % n) / n;
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        spectrum[2 * k] += signal[2 * j] * cos - signal[2 * j + 1] * sin;
        spectrum[2 * k + 1] += signal[2 * j] * sin + signal[2 * j + 1] * cos;
      }
    }
    return spectrum;
  }
}

package dev.hunch.bench.loops.signal;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;

/**
 * A first-order filter. Each iteration needs the one before it, so nothing can run ahead. There is
 * no hand-parallel version: a parallel scan is another algorithm, and rounds differently.
 */
public final class Recurrence implements Workload {
  private static final int SAMPLES = 4_000_000;
  private static final double DECAY = 0.999;

  private final double[] signal;

  public Recurrence(Inputs inputs) {
    signal = Inputs.randomVector(inputs.scaled(SAMPLES));
  }

  @Override
  public String input() {
    return "%,d samples".formatted(signal.length);
  }

  @Override
  public Version plain() {
    double[] y = new double[signal.length];
    return Version.of(() -> filter(y), Output.of(y));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] y = new double[signal.length];
    return Version.ofHunch(
        () -> hunch.forEach(1, signal.length, i -> filterSample(y, i)), Output.of(y));
  }

  private void filter(double[] y) {
    for (int i = 1; i < signal.length; i++) {
      filterSample(y, i);
    }
  }

  private void filterSample(double[] y, int i) {
    y[i] = DECAY * y[i - 1] + signal[i];
  }
}

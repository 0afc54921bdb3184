package dev.hunch.bench.loops.signal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** A first-order filter. Each iteration needs the one before it, so nothing can run ahead. */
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
  public Optional<Version> plainOnSegment(Arena arena) {
    MemorySegment y = arena.allocate(JAVA_DOUBLE, signal.length);
    return Optional.of(Version.of(() -> filter(y), Output.ofDoubles(y)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray y = DoubleArray.allocate(arena, signal.length);
    return Version.ofHunch(() -> filter(hunch, y), Output.of(y));
  }

  private void filter(double[] y) {
    for (int i = 1; i < signal.length; i++) {
      y[i] = DECAY * y[i - 1] + signal[i];
    }
  }

  private void filter(MemorySegment y) {
    for (int i = 1; i < signal.length; i++) {
      y.setAtIndex(JAVA_DOUBLE, i, DECAY * y.getAtIndex(JAVA_DOUBLE, i - 1) + signal[i]);
    }
  }

  private Report filter(Hunch hunch, DoubleArray y) {
    return hunch.forRange(
        1, signal.length, (tx, i) -> y.set(tx, i, DECAY * y.get(tx, i - 1) + signal[i]));
  }
}

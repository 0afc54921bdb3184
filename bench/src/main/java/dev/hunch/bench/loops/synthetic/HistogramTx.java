package dev.hunch.bench.loops.synthetic;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;

/**
 * Runs {@link Histogram} with a {@code Tx}, and with the bins in a Hunch array. The body is written
 * again because it measures the accessors that take a {@code Tx}.
 */
public final class HistogramTx extends Histogram {
  public HistogramTx(Inputs inputs) {
    super(inputs);
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray sums = DoubleArray.allocate(arena, BINS);
    return Version.ofHunch(() -> accumulate(hunch, sums), Output.of(sums));
  }

  private Report accumulate(Hunch hunch, DoubleArray sums) {
    return hunch.forRange(
        0,
        sample.length,
        (tx, i) -> {
          double weight = weight(sample[i]);
          if (spelledOut[i]) {
            sums.set(tx, bin[i], sums.get(tx, bin[i]) + weight);
          } else {
            sums.add(tx, bin[i], weight);
          }
        });
  }
}

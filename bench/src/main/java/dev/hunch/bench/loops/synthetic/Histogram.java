package dev.hunch.bench.loops.synthetic;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * RXasRW, "reductions as read plus write", from the ReduxSTM paper. Each iteration adds to a random
 * bin. A share theta of them spell the sum out as a read and a write, which can conflict.
 */
public final class Histogram implements Workload {
  private static final int ITERATIONS = 1_000_000;
  private static final int BINS = 1000;

  /** A multiplication and an addition for each make the paper's 50 operations per iteration. */
  private static final int TERMS = 25;

  private final double theta;
  private final double[] sample;
  private final int[] bin;
  private final boolean[] spelledOut;

  public Histogram(Inputs inputs) {
    theta = inputs.theta();
    sample = Inputs.randomVector(inputs.scaled(ITERATIONS));
    var random = new SplittableRandom(8);
    bin = random.ints(sample.length, 0, BINS).toArray();
    spelledOut = new boolean[sample.length];
    for (int i = 0; i < sample.length; i++) {
      spelledOut[i] = random.nextDouble() < theta;
    }
  }

  @Override
  public String input() {
    return "%,d iterations, %,d bins, theta %s".formatted(sample.length, BINS, theta);
  }

  @Override
  public Version plain() {
    double[] sums = new double[BINS];
    return Version.of(() -> accumulate(sums, 0, sample.length), Output.of(sums));
  }

  @Override
  public Optional<Version> handParallel(Team team) {
    double[] sums = new double[BINS];
    return Optional.of(
        Version.of(team.scatter(sample.length, sums, this::accumulate), Output.of(sums)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray sums = DoubleArray.allocate(arena, BINS);
    return Version.ofHunch(() -> accumulate(hunch, sums), Output.of(sums));
  }

  private void accumulate(double[] sums, int from, int to) {
    for (int i = from; i < to; i++) {
      sums[bin[i]] += weight(sample[i]);
    }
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

  /** A geometric series, by Horner's rule. */
  private static double weight(double x) {
    double sum = 1;
    for (int term = 0; term < TERMS; term++) {
      sum = sum * x + 1;
    }
    return sum;
  }
}

package dev.hunch.bench.loops.synthetic;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * RXasRW, "reductions as read plus write", from the ReduxSTM paper, on doubles. Each iteration adds
 * to a random bin. A share theta of the iterations do so by a read and a write, which can conflict.
 * The paper has 10 million iterations, as {@code --scale 10} does.
 */
public sealed class Histogram implements Workload permits HistogramTx {
  private static final int ITERATIONS = 1_000_000;
  static final int BINS = 1000;

  /** A multiplication and an addition for each make the paper's 50 operations per iteration. */
  private static final int TERMS = 25;

  private final double theta;
  final double[] sample;
  final int[] bin;
  final boolean[] spelledOut;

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
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] sums = new double[BINS];
    return Optional.of(
        Version.of(pool.scatter(sample.length, sums, this::accumulate), Output.of(sums)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] sums = new double[BINS];
    return Version.ofHunch(
        () -> hunch.forEach(0, sample.length, i -> addSample(sums, i)), Output.of(sums));
  }

  private void accumulate(double[] sums, int from, int to) {
    for (int i = from; i < to; i++) {
      addSample(sums, i);
    }
  }

  private void addSample(double[] sums, int i) {
    double weight = weight(sample[i]);
    if (spelledOut[i]) {
      // The cap changes no result. Without it, Hunch would treat this sum as a reduction too.
      sums[bin[i]] = Math.min(sums[bin[i]] + weight, Double.MAX_VALUE);
    } else {
      sums[bin[i]] += weight;
    }
  }

  /** A geometric series, by Horner's rule. */
  static double weight(double x) {
    double sum = 1;
    for (int term = 0; term < TERMS; term++) {
      sum = sum * x + 1;
    }
    return sum;
  }
}

package dev.hunch.bench.loops.signal;

import dev.hunch.Hunch;
import dev.hunch.Tx;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;

/**
 * A recursive radix-2 Fourier transform: transform the even samples, then the odd ones, then merge.
 * A complex number is two neighbouring doubles, so {@code n} numbers take {@code 2 * n} cells. A
 * scaled size is rounded down to a power of two.
 */
public sealed class Fft implements Workload permits FftAll {
  private static final int SAMPLES = 1 << 18;

  /** A transform of at most this many samples is too little work to fork. */
  static final int CUT_OFF = 1 << 10;

  final double[] signal;
  final int samples;

  /** The roots of unity for a merge of {@code n} samples lie together, from cell {@code n}. */
  final double[] roots;

  public Fft(Inputs inputs) {
    this(Inputs.randomVector(2 * Integer.highestOneBit(inputs.scaled(SAMPLES))));
  }

  /** The number of samples in {@code signal} must be a power of two, and at least 2. */
  Fft(double[] signal) {
    this.signal = signal;
    samples = signal.length / 2;
    roots = new double[signal.length];
    for (int n = 2; n <= samples; n *= 2) {
      for (int k = 0; k < n; k += 2) {
        roots[n + k] = Math.cos(Math.PI * k / n);
        roots[n + k + 1] = -Math.sin(Math.PI * k / n);
      }
    }
  }

  @Override
  public String input() {
    return "%,d complex samples".formatted(samples);
  }

  @Override
  public Version plain() {
    double[] out = new double[signal.length];
    return Version.of(() -> transform(out, 0, 0, samples), Output.of(out));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] out = new double[signal.length];
    return Optional.of(
        Version.of(() -> pool.run(() -> forkJoin(out, 0, 0, samples)), Output.of(out)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] out = new double[signal.length];
    return Version.ofHunch(
        () -> hunch.speculate(tx -> inOrder(tx, out, 0, 0, samples)), Output.of(out));
  }

  /** Transforms {@code n} evenly spaced samples, the first in cell {@code from} of the signal. */
  void transform(double[] out, int to, int from, int n) {
    int odd = from + signal.length / n;
    if (n == 2) {
      out[to] = signal[from] + signal[odd];
      out[to + 1] = signal[from + 1] + signal[odd + 1];
      out[to + 2] = signal[from] - signal[odd];
      out[to + 3] = signal[from + 1] - signal[odd + 1];
      return;
    }
    transform(out, to, from, n / 2);
    transform(out, to + n, odd, n / 2);
    merge(out, to, n);
  }

  private void forkJoin(double[] out, int to, int from, int n) {
    if (n <= CUT_OFF) {
      transform(out, to, from, n);
      return;
    }
    ForkJoinTask.invokeAll(
        ForkJoinTask.adapt(() -> forkJoin(out, to, from, n / 2)),
        ForkJoinTask.adapt(() -> forkJoin(out, to + n, from + signal.length / n, n / 2)));
    merge(out, to, n);
  }

  private void inOrder(Tx tx, double[] out, int to, int from, int n) {
    if (n <= CUT_OFF) {
      transform(out, to, from, n);
      return;
    }
    tx.inOrder(
        first -> inOrder(first, out, to, from, n / 2),
        second -> inOrder(second, out, to + n, from + signal.length / n, n / 2));
    merge(out, to, n);
  }

  private void merge(double[] out, int to, int n) {
    for (int k = 0; k < n; k += 2) {
      int even = to + k;
      int odd = even + n;
      double evenRe = out[even];
      double evenIm = out[even + 1];
      double oddRe = out[odd];
      double oddIm = out[odd + 1];
      double turnedRe = roots[n + k] * oddRe - roots[n + k + 1] * oddIm;
      double turnedIm = roots[n + k] * oddIm + roots[n + k + 1] * oddRe;
      out[even] = evenRe + turnedRe;
      out[even + 1] = evenIm + turnedIm;
      out[odd] = evenRe - turnedRe;
      out[odd + 1] = evenIm - turnedIm;
    }
  }
}

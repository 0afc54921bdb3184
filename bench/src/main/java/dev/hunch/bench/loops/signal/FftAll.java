package dev.hunch.bench.loops.signal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Tx;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/**
 * Runs {@link Fft} with the signal, the roots of unity and the result in off-heap Hunch arrays.
 *
 * <p>The transform is written once for Hunch arrays and once for plain segments. The second is the
 * sequential baseline on the same kind of memory, so it must not go through Hunch's accessors.
 */
public final class FftAll extends Fft {
  public FftAll(Inputs inputs) {
    super(inputs);
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    var fft = new OnSegments(arena);
    return Optional.of(Version.of(() -> fft.transform(0, 0, samples), Output.ofDoubles(fft.out)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var fft = new InHunch(arena);
    return Version.ofHunch(
        () -> hunch.speculate(tx -> fft.transform(tx, 0, 0, samples)), Output.of(fft.out));
  }

  private final class OnSegments {
    private final MemorySegment in;
    private final MemorySegment turns;
    private final MemorySegment out;

    OnSegments(Arena arena) {
      in = arena.allocateFrom(JAVA_DOUBLE, signal);
      turns = arena.allocateFrom(JAVA_DOUBLE, roots);
      out = arena.allocate(JAVA_DOUBLE, signal.length);
    }

    void transform(int to, int from, int n) {
      int odd = from + signal.length / n;
      if (n == 2) {
        double evenRe = in.getAtIndex(JAVA_DOUBLE, from);
        double evenIm = in.getAtIndex(JAVA_DOUBLE, from + 1);
        double oddRe = in.getAtIndex(JAVA_DOUBLE, odd);
        double oddIm = in.getAtIndex(JAVA_DOUBLE, odd + 1);
        out.setAtIndex(JAVA_DOUBLE, to, evenRe + oddRe);
        out.setAtIndex(JAVA_DOUBLE, to + 1, evenIm + oddIm);
        out.setAtIndex(JAVA_DOUBLE, to + 2, evenRe - oddRe);
        out.setAtIndex(JAVA_DOUBLE, to + 3, evenIm - oddIm);
        return;
      }
      transform(to, from, n / 2);
      transform(to + n, odd, n / 2);
      merge(to, n);
    }

    private void merge(int to, int n) {
      for (int k = 0; k < n; k += 2) {
        int even = to + k;
        int odd = even + n;
        double evenRe = out.getAtIndex(JAVA_DOUBLE, even);
        double evenIm = out.getAtIndex(JAVA_DOUBLE, even + 1);
        double oddRe = out.getAtIndex(JAVA_DOUBLE, odd);
        double oddIm = out.getAtIndex(JAVA_DOUBLE, odd + 1);
        double rootRe = turns.getAtIndex(JAVA_DOUBLE, n + k);
        double rootIm = turns.getAtIndex(JAVA_DOUBLE, n + k + 1);
        double turnedRe = rootRe * oddRe - rootIm * oddIm;
        double turnedIm = rootRe * oddIm + rootIm * oddRe;
        out.setAtIndex(JAVA_DOUBLE, even, evenRe + turnedRe);
        out.setAtIndex(JAVA_DOUBLE, even + 1, evenIm + turnedIm);
        out.setAtIndex(JAVA_DOUBLE, odd, evenRe - turnedRe);
        out.setAtIndex(JAVA_DOUBLE, odd + 1, evenIm - turnedIm);
      }
    }
  }

  private final class InHunch {
    private final DoubleArray in;
    private final DoubleArray turns;
    private final DoubleArray out;

    InHunch(Arena arena) {
      in = DoubleArray.copyOf(arena, signal);
      turns = DoubleArray.copyOf(arena, roots);
      out = DoubleArray.allocate(arena, signal.length);
    }

    void transform(Tx tx, int to, int from, int n) {
      int odd = from + signal.length / n;
      if (n == 2) {
        double evenRe = in.get(tx, from);
        double evenIm = in.get(tx, from + 1);
        double oddRe = in.get(tx, odd);
        double oddIm = in.get(tx, odd + 1);
        out.set(tx, to, evenRe + oddRe);
        out.set(tx, to + 1, evenIm + oddIm);
        out.set(tx, to + 2, evenRe - oddRe);
        out.set(tx, to + 3, evenIm - oddIm);
        return;
      }
      if (n <= CUT_OFF) {
        transform(tx, to, from, n / 2);
        transform(tx, to + n, odd, n / 2);
      } else {
        tx.inOrder(
            first -> transform(first, to, from, n / 2),
            second -> transform(second, to + n, odd, n / 2));
      }
      merge(tx, to, n);
    }

    private void merge(Tx tx, int to, int n) {
      for (int k = 0; k < n; k += 2) {
        int even = to + k;
        int odd = even + n;
        double evenRe = out.get(tx, even);
        double evenIm = out.get(tx, even + 1);
        double oddRe = out.get(tx, odd);
        double oddIm = out.get(tx, odd + 1);
        double rootRe = turns.get(tx, n + k);
        double rootIm = turns.get(tx, n + k + 1);
        double turnedRe = rootRe * oddRe - rootIm * oddIm;
        double turnedIm = rootRe * oddIm + rootIm * oddRe;
        out.set(tx, even, evenRe + turnedRe);
        out.set(tx, even + 1, evenIm + turnedIm);
        out.set(tx, odd, evenRe - turnedRe);
        out.set(tx, odd + 1, evenIm - turnedIm);
      }
    }
  }
}

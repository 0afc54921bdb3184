package dev.hunch.examples;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Tallies where a slab absorbs a beam of particles. The slab's layers are one mean free path thick.
 *
 * <p>It runs on 1, 2 and 4 threads, and prints the same digits each time: {@code +=} rounds in the
 * plain loop's order, which tallies kept per thread and then merged would not.
 */
public final class MonteCarlo {
  /** The share of a particle's weight that each collision absorbs. */
  static final double ABSORPTION = 0.05;

  private MonteCarlo() {}

  public static void main(String[] args) {
    long seed = 1946;
    int histories = 5_000_000;
    for (int threads : new int[] {1, 2, 4}) {
      try (Hunch hunch = Hunch.builder().threads(threads).build()) {
        double[] absorbed = new double[20];
        Report report = transport(hunch, seed, histories, absorbed);
        double share = Arrays.stream(absorbed).sum() / histories;
        System.out.println("threads " + threads + ": absorbed " + share + "; " + report);
      }
    }
  }

  /** Adds to each layer of {@code absorbed} the weight that the particles leave in it. */
  static Report transport(Hunch hunch, long seed, int histories, double[] absorbed) {
    return hunch.forEach(
        0,
        histories,
        history -> {
          // A generator made in the iteration lets it run ahead; a shared one would be a barrier.
          // The shift keeps runs with neighbouring seeds from sharing histories.
          var random = new SplittableRandom(seed << 32 ^ history);
          double weight = 1;
          double depth = random.nextExponential();
          while (depth >= 0 && depth < absorbed.length) {
            absorbed[(int) depth] += weight * ABSORPTION;
            weight *= 1 - ABSORPTION;
            depth += random.nextDouble(-1, 1) * random.nextExponential();
          }
        });
  }
}

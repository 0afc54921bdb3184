package dev.hunch.bench.model;

import dev.hunch.Hunch;
import java.util.Arrays;

/** Measures what the scheduler itself takes to pass the head's role from one chunk to the next. */
public final class HandOff {
  private static final int CHUNKS = 5_000;
  private static final int RUNS = 21;

  private HandOff() {}

  /** The median time per chunk when two threads share a loop of empty chunks. */
  public static double nanos() {
    double[] nanos = new double[RUNS];
    try (Hunch hunch =
        Hunch.builder()
            .threads(2)
            .option("hunch.governor", "off")
            .option("hunch.chunk", "1")
            .build()) {
      for (int run = 0; run < RUNS; run++) {
        long began = System.nanoTime();
        var _ = hunch.forRange(0, CHUNKS, (_, _) -> {});
        nanos[run] = (double) (System.nanoTime() - began) / CHUNKS;
      }
    }
    Arrays.sort(nanos);
    return nanos[RUNS / 2];
  }
}

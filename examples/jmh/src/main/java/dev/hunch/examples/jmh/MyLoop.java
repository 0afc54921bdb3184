package dev.hunch.examples.jmh;

import dev.hunch.Hunch;
import dev.hunch.Report;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Put your loop here. In this one, neighbouring iterations add to the same force. */
final class MyLoop implements Workload {
  private static final int PARTICLES = 20_000;
  private static final int NEIGHBOURS = 64;

  private final double[] x = new SplittableRandom(1).doubles(PARTICLES + NEIGHBOURS).toArray();
  private final double[] force = new double[x.length];

  private void iteration(int i) {
    double sum = 0;
    for (int j = i + 1; j <= i + NEIGHBOURS; j++) {
      double d = x[i] - x[j];
      sum += d / Math.sqrt(d * d + 0.01);
    }
    force[i] += sum;
    force[i + 1] -= sum;
  }

  @Override
  public void reset() {
    Arrays.fill(force, 0);
  }

  @Override
  public void runPlain() {
    for (int i = 0; i < PARTICLES; i++) {
      iteration(i);
    }
  }

  @Override
  public Report run(Hunch hunch) {
    return hunch.forEach(0, PARTICLES, i -> iteration(i));
  }

  @Override
  public Object[] results() {
    return new Object[] {force};
  }
}

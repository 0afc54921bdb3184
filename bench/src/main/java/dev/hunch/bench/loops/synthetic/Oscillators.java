package dev.hunch.bench.loops.synthetic;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Measures the cost of a call, with a tiny loop that is called many times. In each step, all
 * oscillators are pulled towards the phase of a leader, which changes from step to step.
 */
public final class Oscillators implements Workload {
  static final int COUNT = 128;
  private static final int STEPS = 10_000;
  private static final double PULL = 0.02;

  private final int steps;
  private final double[] start = Inputs.randomVector(COUNT);
  private final double[] pace = new SplittableRandom(12).doubles(COUNT, 0.009, 0.011).toArray();

  public Oscillators(Inputs inputs) {
    steps = inputs.scaled(STEPS);
  }

  @Override
  public String input() {
    return "%,d calls of %d iterations".formatted(steps, COUNT);
  }

  @Override
  public Version plain() {
    double[] phase = start.clone();
    return Version.of(() -> run(phase), Output.of(phase));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] phase = start.clone();
    return Optional.of(Version.of(() -> run(pool, phase), Output.of(phase)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] phase = start.clone();
    return Version.ofHunchLoops(reports -> run(hunch, phase, reports), Output.of(phase));
  }

  void run(double[] phase) {
    for (int step = 0; step < steps; step++) {
      follow(phase[step % COUNT], phase, 0, COUNT);
    }
  }

  private void run(Hunch hunch, double[] phase, Consumer<Report> reports) {
    for (int step = 0; step < steps; step++) {
      double leader = phase[step % COUNT];
      reports.accept(hunch.forEach(0, COUNT, i -> move(leader, phase, i)));
    }
  }

  /**
   * The thread that owns the next leader writes its phase to one cell of {@code posted}, while all
   * threads read the other cell. The barrier orders that write before its reads.
   */
  private void run(ThreadPool pool, double[] phase) {
    double[] posted = {phase[0], 0};
    pool.inLockstep(
        COUNT,
        (_, from, to, barrier) -> {
          for (int step = 0; step < steps; step++) {
            follow(posted[step % 2], phase, from, to);
            int next = (step + 1) % COUNT;
            if (from <= next && next < to) {
              posted[(step + 1) % 2] = phase[next];
            }
            barrier.run();
          }
        });
  }

  private void follow(double leader, double[] phase, int from, int to) {
    for (int i = from; i < to; i++) {
      move(leader, phase, i);
    }
  }

  private void move(double leader, double[] phase, int i) {
    phase[i] = phase[i] + pace[i] + PULL * Math.sin(leader - phase[i]);
  }
}

package dev.hunch.bench.loops.synthetic;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Team;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * A tiny loop, called over and over: it shows what a call costs. In each step, all oscillators are
 * pulled towards the phase of one of them, and they take turns to lead.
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
  public Optional<Version> handParallel(Team team) {
    double[] phase = start.clone();
    return Optional.of(Version.of(() -> run(team, phase), Output.of(phase)));
  }

  @Override
  public Optional<Version> plainOnSegment(Arena arena) {
    MemorySegment phase = arena.allocateFrom(JAVA_DOUBLE, start);
    MemorySegment paces = arena.allocateFrom(JAVA_DOUBLE, pace);
    Runnable run =
        () -> {
          for (int step = 0; step < steps; step++) {
            follow(phase.getAtIndex(JAVA_DOUBLE, step % COUNT), phase, paces);
          }
        };
    return Optional.of(Version.of(run, Output.ofDoubles(phase)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray phase = DoubleArray.copyOf(arena, start);
    DoubleArray paces = DoubleArray.copyOf(arena, pace);
    return Version.ofHunchLoops(
        reports -> {
          for (int step = 0; step < steps; step++) {
            reports.accept(follow(hunch, phase.get(step % COUNT), phase, paces));
          }
        },
        Output.of(phase));
  }

  void run(double[] phase) {
    for (int step = 0; step < steps; step++) {
      follow(phase[step % COUNT], phase, 0, COUNT);
    }
  }

  /** The next leader's thread posts its phase in the cell that nobody reads before the barrier. */
  private void run(Team team, double[] phase) {
    double[] posted = {phase[0], 0};
    team.inLockstep(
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
      phase[i] = moved(phase[i], pace[i], leader);
    }
  }

  private static void follow(double leader, MemorySegment phase, MemorySegment pace) {
    for (int i = 0; i < COUNT; i++) {
      phase.setAtIndex(
          JAVA_DOUBLE,
          i,
          moved(phase.getAtIndex(JAVA_DOUBLE, i), pace.getAtIndex(JAVA_DOUBLE, i), leader));
    }
  }

  private static Report follow(Hunch hunch, double leader, DoubleArray phase, DoubleArray pace) {
    return hunch.forRange(
        0, COUNT, (tx, i) -> phase.set(tx, i, moved(phase.get(tx, i), pace.get(tx, i), leader)));
  }

  private static double moved(double phase, double pace, double leader) {
    return phase + pace + PULL * Math.sin(leader - phase);
  }
}

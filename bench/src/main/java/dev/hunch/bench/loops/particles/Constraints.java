package dev.hunch.bench.loops.particles;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.LevelSchedule;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * A pass of position-based dynamics. Each constraint reads two random particles and moves them
 * towards its rest length. Two constraints seldom share a particle, but only the data says which
 * do, so a parallel loop needs a schedule made from the data.
 */
public sealed class Constraints implements Workload permits ConstraintsTx {
  private static final int PARTICLES = 1_000_000;
  private static final int CONSTRAINTS = 200_000;
  private static final double STIFFNESS = 0.05;

  /** The relaxation steps that a level needs to be worth a fork. */
  private static final int STEPS_WORTH_SPLITTING = 4000;

  final double[] start;
  final int[] left;
  final int[] right;
  final double[] restLength;
  private final int steps;

  public Constraints(Inputs inputs) {
    int particles = inputs.scaled(PARTICLES);
    int constraints = inputs.scaled(CONSTRAINTS);
    var random = new SplittableRandom(5);
    start = Inputs.randomVector(3 * particles);
    left = random.ints(constraints, 0, particles).toArray();
    right = Arrays.stream(left).map(one -> Inputs.otherThan(one, particles, random)).toArray();
    restLength = random.doubles(constraints, 0.5, 1.5).toArray();
    steps = inputs.work();
  }

  private Constraints(Constraints original, LevelSchedule schedule) {
    start = original.start;
    left = schedule.arrange(original.left);
    right = schedule.arrange(original.right);
    restLength = schedule.arrange(original.restLength);
    steps = original.steps;
  }

  @Override
  public String input() {
    return "%,d constraints, %,d particles, work %d"
        .formatted(left.length, start.length / 3, steps);
  }

  @Override
  public Version plain() {
    double[] position = start.clone();
    return Version.of(() -> solve(position, 0, left.length), Output.of(position));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var schedule = new LevelSchedule(levels());
    var arranged = new Constraints(this, schedule);
    double[] position = start.clone();
    ThreadPool.RangeBody body = (from, to) -> arranged.solve(position, from, to);
    return Optional.of(
        Version.of(
            () -> schedule.run(pool, STEPS_WORTH_SPLITTING / steps, body), Output.of(position)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] position = start.clone();
    return Version.ofHunch(
        () -> hunch.forEach(0, left.length, c -> solveConstraint(position, c)),
        Output.of(position));
  }

  /** A constraint comes after the earlier ones that move either of its particles. */
  private int[] levels() {
    int[] level = new int[left.length];
    int[] freeFrom = new int[start.length / 3];
    for (int c = 0; c < left.length; c++) {
      level[c] = Math.max(freeFrom[left[c]], freeFrom[right[c]]);
      freeFrom[left[c]] = level[c] + 1;
      freeFrom[right[c]] = level[c] + 1;
    }
    return level;
  }

  private void solve(double[] position, int from, int to) {
    for (int c = from; c < to; c++) {
      solveConstraint(position, c);
    }
  }

  private void solveConstraint(double[] position, int c) {
    int a = 3 * left[c];
    int b = 3 * right[c];
    double ax = position[a];
    double ay = position[a + 1];
    double az = position[a + 2];
    double bx = position[b];
    double by = position[b + 1];
    double bz = position[b + 2];
    double pull = pull(bx - ax, by - ay, bz - az, restLength[c]);
    position[a] = ax + pull * (bx - ax);
    position[a + 1] = ay + pull * (by - ay);
    position[a + 2] = az + pull * (bz - az);
    position[b] = bx - pull * (bx - ax);
    position[b + 1] = by - pull * (by - ay);
    position[b + 2] = bz - pull * (bz - az);
  }

  /** Relaxes the gap step by step, and returns the share of it by which each particle moves. */
  final double pull(double dx, double dy, double dz, double rest) {
    double squared = dx * dx + dy * dy + dz * dz;
    double stretch = 1;
    for (int step = 0; step < steps; step++) {
      double length = Math.sqrt(stretch * stretch * squared);
      stretch -= STIFFNESS * stretch * (length - rest) / length;
    }
    return (1 - stretch) / 2;
  }
}

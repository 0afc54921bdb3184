package dev.hunch.bench.loops.particles;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Computes forces between particles in boxes, with the access pattern of Rodinia's lavaMD, in
 * doubles and on generated data. An iteration is one box: it sums a Gaussian potential over the
 * particles in that box and in the up to 26 that touch it.
 */
public final class LavaMd implements Workload {
  private static final int BOXES = 343;
  private static final int PARTICLES_PER_BOX = 24;

  /** A particle is x, y, z and charge; the field at it is x, y, z and potential. */
  static final int CELLS = 4;

  private static final int CELLS_PER_BOX = CELLS * PARTICLES_PER_BOX;

  /** The potential of a unit charge is {@code exp(-DECAY * distance²)}, in box widths. */
  static final double DECAY = 0.5;

  private final int boxes;
  private final int side;
  private final double[] particles;
  private final int[] firstNeighbour;
  private final int[] neighbours;

  public LavaMd(Inputs inputs) {
    this(inputs.scaled(BOXES));
  }

  /** The boxes fill a cube, layer by layer, as far as they go. */
  LavaMd(int boxes) {
    this.boxes = boxes;
    side = (int) Math.ceil(Math.cbrt(boxes));
    particles = new SplittableRandom(11).doubles((long) boxes * CELLS_PER_BOX).toArray();
    for (int i = 0; i < particles.length; i += CELLS) {
      int place = i / CELLS_PER_BOX;
      for (int axis = 0; axis < 3; axis++) {
        particles[i + axis] += place % side;
        place /= side;
      }
    }
    neighbours = IntStream.range(0, boxes).flatMap(this::around).toArray();
    firstNeighbour = new int[boxes + 1];
    for (int box = 0; box < boxes; box++) {
      firstNeighbour[box + 1] = firstNeighbour[box] + (int) around(box).count();
    }
  }

  double[] particles() {
    return particles;
  }

  @Override
  public String input() {
    return "%,d boxes of %d particles".formatted(boxes, PARTICLES_PER_BOX);
  }

  @Override
  public Version plain() {
    double[] field = new double[particles.length];
    return Version.of(() -> interact(field, 0, boxes), Output.of(field));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] field = new double[particles.length];
    Runnable loop = () -> pool.forRanges(boxes, (from, to) -> interact(field, from, to));
    return Optional.of(Version.of(loop, Output.of(field)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] field = new double[particles.length];
    return Version.ofHunch(
        () -> hunch.forEach(0, boxes, box -> interactBox(field, box)), Output.of(field));
  }

  void interact(double[] field, int from, int to) {
    for (int box = from; box < to; box++) {
      interactBox(field, box);
    }
  }

  private void interactBox(double[] field, int box) {
    int home = box * CELLS_PER_BOX;
    for (int k = firstNeighbour[box]; k < firstNeighbour[box + 1]; k++) {
      int other = neighbours[k] * CELLS_PER_BOX;
      for (int i = home; i < home + CELLS_PER_BOX; i += CELLS) {
        double x = particles[i];
        double y = particles[i + 1];
        double z = particles[i + 2];
        double fx = 0;
        double fy = 0;
        double fz = 0;
        double potential = 0;
        for (int j = other; j < other + CELLS_PER_BOX; j += CELLS) {
          double dx = x - particles[j];
          double dy = y - particles[j + 1];
          double dz = z - particles[j + 2];
          double term = particles[j + 3] * gaussian(dx, dy, dz);
          fx += term * dx;
          fy += term * dy;
          fz += term * dz;
          potential += term;
        }
        field[i] += 2 * DECAY * fx;
        field[i + 1] += 2 * DECAY * fy;
        field[i + 2] += 2 * DECAY * fz;
        field[i + 3] += potential;
      }
    }
  }

  private static double gaussian(double dx, double dy, double dz) {
    return Math.exp(-DECAY * (dx * dx + dy * dy + dz * dz));
  }

  /** Returns a box and the up to 26 that touch it. */
  private IntStream around(int box) {
    return beside(box / side / side)
        .flatMap(z -> beside(box / side % side).map(y -> z * side + y))
        .flatMap(row -> beside(box % side).map(x -> row * side + x))
        .filter(other -> other < boxes);
  }

  private IntStream beside(int coordinate) {
    return IntStream.range(Math.max(0, coordinate - 1), Math.min(side, coordinate + 2));
  }
}

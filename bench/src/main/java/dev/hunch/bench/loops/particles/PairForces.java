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

/**
 * The force loop of molecular dynamics. An iteration is one atom with its half neighbour list. Each
 * pair adds a force to both of its atoms, so iterations add into each other's cells.
 */
public sealed class PairForces implements Workload permits PairForcesTx {
  private static final int ATOMS = 64_000;

  // A Lennard-Jones liquid near its triple point, in reduced units.
  private static final double DENSITY = 0.8442;
  static final double CUTOFF = 2.5;
  private static final double SKIN = 0.3;

  public enum Potential {
    LENNARD_JONES,
    /** The same attraction, with an exponential repulsion. */
    BUCKINGHAM;

    /** Returns the force divided by the distance. */
    double push(double distanceSquared) {
      double inverse2 = 1 / distanceSquared;
      double inverse6 = inverse2 * inverse2 * inverse2;
      if (this == LENNARD_JONES) {
        return (48 * inverse6 - 24) * inverse6 * inverse2;
      }
      double distance = Math.sqrt(distanceSquared);
      return (48 * distance * Math.exp(12 * (1 - distance)) - 24 * inverse6) * inverse2;
    }
  }

  final Potential potential;
  final int atoms;
  final double[] position;
  final int[] firstNeighbour;
  final int[] neighbour;

  public PairForces(Inputs inputs, Potential potential) {
    this.potential = potential;
    atoms = inputs.scaled(ATOMS);
    position = jitteredLattice(atoms);
    var list = new NeighbourList(position, CUTOFF + SKIN);
    firstNeighbour = list.first();
    neighbour = list.neighbours();
  }

  @Override
  public String input() {
    return "%,d atoms, %,d pairs".formatted(atoms, neighbour.length);
  }

  @Override
  public Version plain() {
    double[] force = new double[position.length];
    return Version.of(() -> accumulate(force, 0, atoms), Output.of(force));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    double[] force = new double[position.length];
    return Optional.of(Version.of(pool.scatter(atoms, force, this::accumulate), Output.of(force)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    double[] force = new double[position.length];
    return Version.ofHunch(
        () -> hunch.forEach(0, atoms, atom -> accumulateAtom(force, atom)), Output.of(force));
  }

  private void accumulate(double[] force, int from, int to) {
    for (int atom = from; atom < to; atom++) {
      accumulateAtom(force, atom);
    }
  }

  private void accumulateAtom(double[] force, int atom) {
    int i = 3 * atom;
    double x = position[i];
    double y = position[i + 1];
    double z = position[i + 2];
    double fx = 0;
    double fy = 0;
    double fz = 0;
    for (int k = firstNeighbour[atom]; k < firstNeighbour[atom + 1]; k++) {
      int j = 3 * neighbour[k];
      double dx = x - position[j];
      double dy = y - position[j + 1];
      double dz = z - position[j + 2];
      double squared = dx * dx + dy * dy + dz * dz;
      if (squared < CUTOFF * CUTOFF) {
        double push = potential.push(squared);
        fx += push * dx;
        fy += push * dy;
        fz += push * dz;
        force[j] -= push * dx;
        force[j + 1] -= push * dy;
        force[j + 2] -= push * dz;
      }
    }
    force[i] += fx;
    force[i + 1] += fy;
    force[i + 2] += fz;
  }

  /** Places atoms near the sites of a cubic lattice, as x, y and z in turn. */
  private static double[] jitteredLattice(int atoms) {
    int side = (int) Math.ceil(Math.cbrt(atoms));
    double spacing = Math.cbrt(1 / DENSITY);
    var random = new SplittableRandom(4);
    double[] position = new double[3 * atoms];
    for (int atom = 0; atom < atoms; atom++) {
      int site = atom;
      for (int axis = 0; axis < 3; axis++) {
        position[3 * atom + axis] = spacing * (site % side + random.nextDouble(0.2));
        site /= side;
      }
    }
    return position;
  }
}

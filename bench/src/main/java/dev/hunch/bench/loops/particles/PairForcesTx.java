package dev.hunch.bench.loops.particles;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;

/**
 * Runs {@link PairForces} with a {@code Tx}, and with the forces in a Hunch array. The body is
 * written again because it measures the accessors that take a {@code Tx}.
 */
public final class PairForcesTx extends PairForces {
  public PairForcesTx(Inputs inputs, Potential potential) {
    super(inputs, potential);
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray force = DoubleArray.allocate(arena, position.length);
    return Version.ofHunch(() -> accumulate(hunch, force), Output.of(force));
  }

  private Report accumulate(Hunch hunch, DoubleArray force) {
    return hunch.forRange(
        0,
        atoms,
        (tx, atom) -> {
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
              force.add(tx, j, -push * dx);
              force.add(tx, j + 1, -push * dy);
              force.add(tx, j + 2, -push * dz);
            }
          }
          force.add(tx, i, fx);
          force.add(tx, i + 1, fy);
          force.add(tx, i + 2, fz);
        });
  }
}

package dev.hunch.bench.loops.particles;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.Inputs;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.Version;
import java.lang.foreign.Arena;

/**
 * Runs {@link Constraints} with a {@code Tx}, and with the positions in a Hunch array. The body is
 * written again because it measures the accessors that take a {@code Tx}.
 */
public final class ConstraintsTx extends Constraints {
  public ConstraintsTx(Inputs inputs) {
    super(inputs);
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    DoubleArray position = DoubleArray.copyOf(arena, start);
    return Version.ofHunch(() -> solve(hunch, position), Output.of(position));
  }

  private Report solve(Hunch hunch, DoubleArray position) {
    return hunch.forRange(
        0,
        left.length,
        (tx, c) -> {
          int a = 3 * left[c];
          int b = 3 * right[c];
          double ax = position.get(tx, a);
          double ay = position.get(tx, a + 1);
          double az = position.get(tx, a + 2);
          double bx = position.get(tx, b);
          double by = position.get(tx, b + 1);
          double bz = position.get(tx, b + 2);
          double pull = pull(bx - ax, by - ay, bz - az, restLength[c]);
          position.set(tx, a, ax + pull * (bx - ax));
          position.set(tx, a + 1, ay + pull * (by - ay));
          position.set(tx, a + 2, az + pull * (bz - az));
          position.set(tx, b, bx - pull * (bx - ax));
          position.set(tx, b + 1, by - pull * (by - ay));
          position.set(tx, b + 2, bz - pull * (bz - az));
        });
  }
}

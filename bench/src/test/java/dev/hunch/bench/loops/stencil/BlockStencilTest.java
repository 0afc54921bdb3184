package dev.hunch.bench.loops.stencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hunch.bench.loops.Inputs;
import org.junit.jupiter.api.Test;

class BlockStencilTest {
  private static final int SIDE = 4;
  private static final int[][] ARMS = {
    {0, 0, 0}, {-1, 0, 0}, {1, 0, 0}, {0, -1, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 1}
  };

  @Test
  void solvesThePeriodicSystem() {
    var stencil = new BlockStencil(new Inputs(Math.pow(SIDE / 24.0, 3), 1, 0, null));
    double[] x = new double[5 * SIDE * SIDE * SIDE];
    stencil.solve(x, new double[x.length]);
    double[] product = new double[x.length];
    int entry = 0;
    for (int row = 0; row < x.length; row++) {
      for (int unknown = 0; unknown < 5; unknown++) {
        for (int[] arm : ARMS) {
          product[row] += stencil.blocks[entry++] * x[5 * neighbour(row / 5, arm) + unknown];
        }
      }
    }
    assertThat(product).containsExactly(stencil.rightSide, within(1e-7));
  }

  private static int neighbour(int cell, int[] arm) {
    int x = Math.floorMod(cell + arm[0], SIDE);
    int y = Math.floorMod(cell / SIDE + arm[1], SIDE);
    int z = Math.floorMod(cell / SIDE / SIDE + arm[2], SIDE);
    return (z * SIDE + y) * SIDE + x;
  }
}

package dev.hunch.bench.loops.fluid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SolverTest {
  /** Not a whole cube of cubes, so the vessel has a ledge. */
  private final Tetrahedra mesh = new Tetrahedra(50);

  @Test
  void massAndEnergyThatLeaveOneElementEnterAnother() {
    var solver = new Solver(mesh, Gas.perturbed(mesh.elements()));
    solver.run();
    for (int variable : new int[] {0, 4}) {
      double[] outflows =
          IntStream.range(0, mesh.elements())
              .mapToDouble(element -> solver.outflow[Gas.VARIABLES * element + variable])
              .toArray();
      assertThat(Arrays.stream(outflows).map(Math::abs).sum()).isGreaterThan(1);
      assertThat(Arrays.stream(outflows).sum()).isCloseTo(0, within(1e-12));
    }
  }

  @Test
  void calmGasStaysCalm() {
    var solver = new Solver(mesh, calm());
    solver.run();
    assertThat(solver.state).containsExactly(calm(), within(1e-14));
  }

  @Test
  void aHotElementBlowsItsNeighboursAway() {
    double[] gas = calm();
    gas[4] *= 2;
    var solver = new Solver(mesh, gas);
    solver.run();
    assertThat(solver.state[4]).isLessThan(gas[4]);
    for (int face = 0; face < Tetrahedra.FACES; face++) {
      if (mesh.neighbours[face] != Tetrahedra.WALL) {
        int momentum = Gas.VARIABLES * mesh.neighbours[face] + 1;
        double outwards = 0;
        for (int axis = 0; axis < 3; axis++) {
          outwards += solver.state[momentum + axis] * mesh.normals[3 * face + axis];
        }
        assertThat(outwards).isPositive();
      }
    }
  }

  private double[] calm() {
    double[] element = {1, 0, 0, 0, 2.5};
    double[] gas = new double[Gas.VARIABLES * mesh.elements()];
    Arrays.setAll(gas, i -> element[i % Gas.VARIABLES]);
    return gas;
  }
}

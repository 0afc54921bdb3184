package dev.hunch.bench.loops.fluid;

import java.util.SplittableRandom;

/** The equations of an ideal gas, and the constants of the numerical scheme. */
final class Gas {
  /** An element holds its density, the x, y and z of its momentum, and its energy. */
  static final int VARIABLES = 5;

  /** Runge-Kutta stages. They go a third, a half and the whole of the step from its start. */
  static final int STAGES = 3;

  /** Damps the jump across a face, without which central fluxes are unstable. */
  static final double VISCOSITY = 0.1;

  private static final double HEAT_CAPACITY_RATIO = 1.4;
  private static final double COURANT_NUMBER = 0.5;

  private Gas() {}

  /** Returns a state with small random velocities and differences of density and energy. */
  static double[] perturbed(int elements) {
    double[] state =
        new SplittableRandom(15).doubles((long) VARIABLES * elements, -0.1, 0.1).toArray();
    for (int i = 0; i < state.length; i += VARIABLES) {
      state[i] += 1;
      state[i + 4] += 2.5;
    }
    return state;
  }

  static double pressure(double density, double mx, double my, double mz, double energy) {
    return (HEAT_CAPACITY_RATIO - 1) * (energy - (mx * mx + my * my + mz * mz) / (2 * density));
  }

  /** Returns the speed of the flow plus the speed of sound. */
  static double waveSpeed(double density, double mx, double my, double mz, double pressure) {
    return (length(mx, my, mz) + Math.sqrt(HEAT_CAPACITY_RATIO * pressure * density)) / density;
  }

  /** Returns an element's own time step, divided by its volume. */
  static double timeStep(double density, double mx, double my, double mz, double energy) {
    return COURANT_NUMBER / waveSpeed(density, mx, my, mz, pressure(density, mx, my, mz, energy));
  }

  static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }
}

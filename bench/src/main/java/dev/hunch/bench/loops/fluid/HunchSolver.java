package dev.hunch.bench.loops.fluid;

import static dev.hunch.bench.loops.fluid.Gas.STAGES;
import static dev.hunch.bench.loops.fluid.Gas.VARIABLES;
import static dev.hunch.bench.loops.fluid.Gas.VISCOSITY;
import static dev.hunch.bench.loops.fluid.Gas.length;
import static dev.hunch.bench.loops.fluid.Gas.pressure;
import static dev.hunch.bench.loops.fluid.Gas.timeStep;
import static dev.hunch.bench.loops.fluid.Gas.waveSpeed;
import static dev.hunch.bench.loops.fluid.Tetrahedra.FACES;
import static dev.hunch.bench.loops.fluid.Tetrahedra.WALL;

import dev.hunch.DoubleArray;
import dev.hunch.Hunch;
import dev.hunch.IntArray;
import dev.hunch.Report;
import java.lang.foreign.Arena;
import java.util.function.Consumer;

/** The loops of {@link PlainSolver} through Hunch. */
final class HunchSolver {
  final DoubleArray state;
  private final DoubleArray outflow;
  private final DoubleArray start;
  private final DoubleArray steps;
  private final DoubleArray normals;
  private final IntArray neighbours;
  private final int elements;
  private final Hunch hunch;

  HunchSolver(Tetrahedra mesh, double[] gas, Hunch hunch, Arena arena) {
    this.hunch = hunch;
    elements = mesh.elements();
    neighbours = IntArray.copyOf(arena, mesh.neighbours);
    normals = DoubleArray.copyOf(arena, mesh.normals);
    state = DoubleArray.copyOf(arena, gas);
    start = DoubleArray.allocate(arena, gas.length);
    outflow = DoubleArray.allocate(arena, gas.length);
    steps = DoubleArray.allocate(arena, elements);
  }

  void run(Consumer<Report> reports) {
    reports.accept(prepare());
    for (int left = STAGES; left > 0; left--) {
      reports.accept(sumFluxes());
      reports.accept(advance(1.0 / left));
    }
  }

  private Report prepare() {
    return hunch.forRange(
        0,
        elements,
        (tx, element) -> {
          int i = VARIABLES * element;
          for (int v = i; v < i + VARIABLES; v++) {
            start.set(tx, v, state.get(tx, v));
          }
          steps.set(
              tx,
              element,
              timeStep(
                  state.get(tx, i),
                  state.get(tx, i + 1),
                  state.get(tx, i + 2),
                  state.get(tx, i + 3),
                  state.get(tx, i + 4)));
        });
  }

  private Report sumFluxes() {
    return hunch.forRange(
        0,
        elements,
        (tx, element) -> {
          int i = VARIABLES * element;
          double density = state.get(tx, i);
          double mx = state.get(tx, i + 1);
          double my = state.get(tx, i + 2);
          double mz = state.get(tx, i + 3);
          double energy = state.get(tx, i + 4);
          double pressure = pressure(density, mx, my, mz, energy);
          double speed = waveSpeed(density, mx, my, mz, pressure);
          double massOut = 0;
          double mxOut = 0;
          double myOut = 0;
          double mzOut = 0;
          double energyOut = 0;
          for (int face = FACES * element; face < FACES * (element + 1); face++) {
            int normal = 3 * face;
            double nx = normals.get(tx, normal);
            double ny = normals.get(tx, normal + 1);
            double nz = normals.get(tx, normal + 2);
            int neighbour = neighbours.get(tx, face);
            double push = pressure;
            if (neighbour != WALL) {
              int j = VARIABLES * neighbour;
              double density2 = state.get(tx, j);
              double mx2 = state.get(tx, j + 1);
              double my2 = state.get(tx, j + 2);
              double mz2 = state.get(tx, j + 3);
              double energy2 = state.get(tx, j + 4);
              double pressure2 = pressure(density2, mx2, my2, mz2, energy2);
              double speed2 = waveSpeed(density2, mx2, my2, mz2, pressure2);
              double damping = VISCOSITY * length(nx, ny, nz) * (speed + speed2);
              double flow = (mx * nx + my * ny + mz * nz) / (2 * density);
              double flow2 = (mx2 * nx + my2 * ny + mz2 * nz) / (2 * density2);
              massOut += (flow + damping) * density + (flow2 - damping) * density2;
              mxOut += (flow + damping) * mx + (flow2 - damping) * mx2;
              myOut += (flow + damping) * my + (flow2 - damping) * my2;
              mzOut += (flow + damping) * mz + (flow2 - damping) * mz2;
              energyOut += (flow + damping) * energy + (flow2 - damping) * energy2;
              energyOut += flow * pressure + flow2 * pressure2;
              push = (pressure + pressure2) / 2;
            }
            mxOut += push * nx;
            myOut += push * ny;
            mzOut += push * nz;
          }
          outflow.set(tx, i, massOut);
          outflow.set(tx, i + 1, mxOut);
          outflow.set(tx, i + 2, myOut);
          outflow.set(tx, i + 3, mzOut);
          outflow.set(tx, i + 4, energyOut);
        });
  }

  private Report advance(double share) {
    return hunch.forRange(
        0,
        elements,
        (tx, element) -> {
          double step = share * steps.get(tx, element);
          for (int v = VARIABLES * element; v < VARIABLES * (element + 1); v++) {
            state.set(tx, v, start.get(tx, v) - step * outflow.get(tx, v));
          }
        });
  }
}

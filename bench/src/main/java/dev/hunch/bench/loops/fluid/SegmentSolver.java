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
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** The loops of {@link PlainSolver} on segments. */
final class SegmentSolver {
  final MemorySegment state;
  private final MemorySegment outflow;
  private final MemorySegment start;
  private final MemorySegment steps;
  private final MemorySegment normals;
  private final MemorySegment neighbours;
  private final int elements;

  SegmentSolver(Tetrahedra mesh, double[] gas, Arena arena) {
    elements = mesh.elements();
    neighbours = arena.allocateFrom(JAVA_INT, mesh.neighbours);
    normals = arena.allocateFrom(JAVA_DOUBLE, mesh.normals);
    state = arena.allocateFrom(JAVA_DOUBLE, gas);
    start = arena.allocate(JAVA_DOUBLE, gas.length);
    outflow = arena.allocate(JAVA_DOUBLE, gas.length);
    steps = arena.allocate(JAVA_DOUBLE, elements);
  }

  void run() {
    prepare();
    for (int left = STAGES; left > 0; left--) {
      sumFluxes();
      advance(1.0 / left);
    }
  }

  private void prepare() {
    for (int element = 0; element < elements; element++) {
      int i = VARIABLES * element;
      for (int v = i; v < i + VARIABLES; v++) {
        start.setAtIndex(JAVA_DOUBLE, v, state.getAtIndex(JAVA_DOUBLE, v));
      }
      steps.setAtIndex(
          JAVA_DOUBLE,
          element,
          timeStep(
              state.getAtIndex(JAVA_DOUBLE, i),
              state.getAtIndex(JAVA_DOUBLE, i + 1),
              state.getAtIndex(JAVA_DOUBLE, i + 2),
              state.getAtIndex(JAVA_DOUBLE, i + 3),
              state.getAtIndex(JAVA_DOUBLE, i + 4)));
    }
  }

  private void sumFluxes() {
    for (int element = 0; element < elements; element++) {
      int i = VARIABLES * element;
      double density = state.getAtIndex(JAVA_DOUBLE, i);
      double mx = state.getAtIndex(JAVA_DOUBLE, i + 1);
      double my = state.getAtIndex(JAVA_DOUBLE, i + 2);
      double mz = state.getAtIndex(JAVA_DOUBLE, i + 3);
      double energy = state.getAtIndex(JAVA_DOUBLE, i + 4);
      double pressure = pressure(density, mx, my, mz, energy);
      double speed = waveSpeed(density, mx, my, mz, pressure);
      double massOut = 0;
      double mxOut = 0;
      double myOut = 0;
      double mzOut = 0;
      double energyOut = 0;
      for (int face = FACES * element; face < FACES * (element + 1); face++) {
        int normal = 3 * face;
        double nx = normals.getAtIndex(JAVA_DOUBLE, normal);
        double ny = normals.getAtIndex(JAVA_DOUBLE, normal + 1);
        double nz = normals.getAtIndex(JAVA_DOUBLE, normal + 2);
        int neighbour = neighbours.getAtIndex(JAVA_INT, face);
        double push = pressure;
        if (neighbour != WALL) {
          int j = VARIABLES * neighbour;
          double density2 = state.getAtIndex(JAVA_DOUBLE, j);
          double mx2 = state.getAtIndex(JAVA_DOUBLE, j + 1);
          double my2 = state.getAtIndex(JAVA_DOUBLE, j + 2);
          double mz2 = state.getAtIndex(JAVA_DOUBLE, j + 3);
          double energy2 = state.getAtIndex(JAVA_DOUBLE, j + 4);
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
      outflow.setAtIndex(JAVA_DOUBLE, i, massOut);
      outflow.setAtIndex(JAVA_DOUBLE, i + 1, mxOut);
      outflow.setAtIndex(JAVA_DOUBLE, i + 2, myOut);
      outflow.setAtIndex(JAVA_DOUBLE, i + 3, mzOut);
      outflow.setAtIndex(JAVA_DOUBLE, i + 4, energyOut);
    }
  }

  private void advance(double share) {
    for (int element = 0; element < elements; element++) {
      double step = share * steps.getAtIndex(JAVA_DOUBLE, element);
      for (int v = VARIABLES * element; v < VARIABLES * (element + 1); v++) {
        state.setAtIndex(
            JAVA_DOUBLE,
            v,
            start.getAtIndex(JAVA_DOUBLE, v) - step * outflow.getAtIndex(JAVA_DOUBLE, v));
      }
    }
  }
}

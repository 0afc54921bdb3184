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

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.bench.loops.ThreadPool;
import java.util.function.Consumer;

/** Runs one time step of {@link Cfd}: on one thread, split by hand, or through Hunch. */
final class Solver {
  final double[] state;
  final double[] outflow;
  private final double[] start;
  private final double[] steps;
  private final double[] normals;
  private final int[] neighbours;
  private final int elements;

  Solver(Tetrahedra mesh, double[] gas) {
    elements = mesh.elements();
    neighbours = mesh.neighbours;
    normals = mesh.normals;
    state = gas.clone();
    start = new double[gas.length];
    outflow = new double[gas.length];
    steps = new double[elements];
  }

  void run() {
    prepare(0, elements);
    for (int left = STAGES; left > 0; left--) {
      sumFluxes(0, elements);
      advance(1.0 / left, 0, elements);
    }
  }

  void run(ThreadPool pool) {
    pool.forRanges(elements, this::prepare);
    for (int left = STAGES; left > 0; left--) {
      double share = 1.0 / left;
      pool.forRanges(elements, this::sumFluxes);
      pool.forRanges(elements, (from, to) -> advance(share, from, to));
    }
  }

  void run(Hunch hunch, Consumer<Report> reports) {
    reports.accept(hunch.forEach(0, elements, element -> prepareElement(element)));
    for (int left = STAGES; left > 0; left--) {
      double share = 1.0 / left;
      reports.accept(hunch.forEach(0, elements, element -> sumFluxesOf(element)));
      reports.accept(hunch.forEach(0, elements, element -> advanceElement(share, element)));
    }
  }

  private void prepare(int from, int to) {
    for (int element = from; element < to; element++) {
      prepareElement(element);
    }
  }

  private void prepareElement(int element) {
    int i = VARIABLES * element;
    for (int v = i; v < i + VARIABLES; v++) {
      start[v] = state[v];
    }
    steps[element] = timeStep(state[i], state[i + 1], state[i + 2], state[i + 3], state[i + 4]);
  }

  private void sumFluxes(int from, int to) {
    for (int element = from; element < to; element++) {
      sumFluxesOf(element);
    }
  }

  private void sumFluxesOf(int element) {
    int i = VARIABLES * element;
    double density = state[i];
    double mx = state[i + 1];
    double my = state[i + 2];
    double mz = state[i + 3];
    double energy = state[i + 4];
    double pressure = pressure(density, mx, my, mz, energy);
    double speed = waveSpeed(density, mx, my, mz, pressure);
    double massOut = 0;
    double mxOut = 0;
    double myOut = 0;
    double mzOut = 0;
    double energyOut = 0;
    for (int face = FACES * element; face < FACES * (element + 1); face++) {
      int normal = 3 * face;
      double nx = normals[normal];
      double ny = normals[normal + 1];
      double nz = normals[normal + 2];
      int neighbour = neighbours[face];
      double push = pressure;
      if (neighbour != WALL) {
        int j = VARIABLES * neighbour;
        double density2 = state[j];
        double mx2 = state[j + 1];
        double my2 = state[j + 2];
        double mz2 = state[j + 3];
        double energy2 = state[j + 4];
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
    outflow[i] = massOut;
    outflow[i + 1] = mxOut;
    outflow[i + 2] = myOut;
    outflow[i + 3] = mzOut;
    outflow[i + 4] = energyOut;
  }

  private void advance(double share, int from, int to) {
    for (int element = from; element < to; element++) {
      advanceElement(share, element);
    }
  }

  private void advanceElement(double share, int element) {
    double step = share * steps[element];
    for (int v = VARIABLES * element; v < VARIABLES * (element + 1); v++) {
      state[v] = start[v] - step * outflow[v];
    }
  }
}

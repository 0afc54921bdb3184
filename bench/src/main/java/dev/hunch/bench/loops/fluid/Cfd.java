package dev.hunch.bench.loops.fluid;

import dev.hunch.Hunch;
import dev.hunch.bench.loops.Output;
import dev.hunch.bench.loops.ThreadPool;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;
import java.util.Optional;

/**
 * One time step of a finite-volume solver for Euler's equations, with the access pattern of
 * Rodinia's cfd, in doubles and on 97,050 generated {@link Tetrahedra}. One loop saves the state
 * and picks each element's step. Then, in each stage, one gathers the fluxes through an element's
 * faces from its neighbours, and one applies them.
 */
public final class Cfd implements Workload {
  private final Tetrahedra mesh;
  private final double[] gas;

  /** Rounds {@code elements} up to whole cubes. */
  public Cfd(int elements) {
    mesh = new Tetrahedra(Math.ceilDiv(elements, Tetrahedra.PER_CUBE));
    gas = Gas.perturbed(mesh.elements());
  }

  @Override
  public String input() {
    return "%,d tetrahedra, %d stages".formatted(mesh.elements(), Gas.STAGES);
  }

  @Override
  public Version plain() {
    var solver = new Solver(mesh, gas);
    return Version.of(solver::run, Output.of(solver.state));
  }

  @Override
  public Optional<Version> handParallel(ThreadPool pool) {
    var solver = new Solver(mesh, gas);
    return Optional.of(Version.of(() -> solver.run(pool), Output.of(solver.state)));
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var solver = new Solver(mesh, gas);
    return Version.ofHunchLoops(reports -> solver.run(hunch, reports), Output.of(solver.state));
  }
}

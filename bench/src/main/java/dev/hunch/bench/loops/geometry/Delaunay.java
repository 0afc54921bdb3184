package dev.hunch.bench.loops.geometry;

import dev.hunch.Hunch;
import dev.hunch.bench.input.Points;
import dev.hunch.bench.loops.NotApplicableException;
import dev.hunch.bench.loops.Version;
import dev.hunch.bench.loops.Workload;
import java.lang.foreign.Arena;

/**
 * The randomised incremental Delaunay triangulation. Each iteration replaces the triangles whose
 * circles hold its point. Two iterations depend on each other only if their points are close. The
 * generated set is 100,000 points, uniform in a square, and {@code --scale 10} gives the paper's
 * size.
 *
 * <p>There is no hand-parallel version. The triangles that an insertion touches are known only once
 * the earlier insertions are done, so no schedule can be made in advance. Parallel triangulators
 * lock and retry, which is speculation by hand, or use another algorithm.
 */
public final class Delaunay implements Workload {
  private final String input;
  private final Sites sites;

  /** Inserts the points in the order given. */
  public Delaunay(Points points) {
    if (points.count() > Mesh.MOST_SITES) {
      throw new NotApplicableException("there are over %,d points".formatted(Mesh.MOST_SITES));
    }
    sites = new Sites(points);
    int distinct = sites.end() - 1;
    input =
        points + (distinct < points.count() ? ", %,d of them distinct".formatted(distinct) : "");
  }

  @Override
  public String input() {
    return input;
  }

  @Override
  public Version plain() {
    var mesh = new Mesh(sites);
    return Version.of(mesh::triangulate, mesh.outputs());
  }

  @Override
  public Version hunch(Hunch hunch, Arena arena) {
    var mesh = new Mesh(sites);
    return Version.ofHunch(
        () -> hunch.forEach(Sites.THIRD, sites.end(), site -> mesh.insert(site)), mesh.outputs());
  }
}

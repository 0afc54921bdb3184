package dev.hunch.bench.transactions.stamp.yada;

import dev.hunch.Hunch;
import dev.hunch.bench.transactions.stamp.Application;
import java.lang.foreign.Arena;
import java.util.Locale;
import java.util.stream.IntStream;

/** A mesh, and the least angle that it should have. */
final class MeshProblem implements Application.Problem {
  /**
   * A refinement counts as endless if it adds this many vertices and 16 for each one of the input.
   */
  private static final int MOST_NEW_VERTICES = 1 << 20;

  final Mesh mesh;
  final double degrees;
  final double leastSquaredSine;

  private final String origin;
  private final Elements bad = new Elements();
  private final int room;

  /**
   * Refines the mesh once, to learn whether that ends and how much room it takes.
   *
   * @throws IllegalArgumentException if the mesh is not Delaunay, or refining it does not end
   */
  MeshProblem(Mesh mesh, double degrees, String origin) {
    this.mesh = mesh;
    this.degrees = degrees;
    this.origin = origin;
    leastSquaredSine = Math.pow(Math.sin(Math.toRadians(degrees)), 2);
    if (!mesh.edges().allMatch(mesh::isDelaunay)) {
      throw new IllegalArgumentException("the mesh " + origin + " is not Delaunay");
    }
    mesh.triangles()
        .filter(this::isSkinny)
        .forEach(edge -> bad.pushTriangle(edge, mesh.from(edge), mesh.to(edge), mesh.apex(edge)));
    mesh.halfEdges()
        .filter(mesh::isEncroached)
        .forEach(edge -> bad.pushSegment(edge, mesh.from(edge), mesh.to(edge), mesh.apex(edge)));
    // Another order of work adds a few percent more or fewer vertices.
    room = 2 * verticesAddedInTrial();
  }

  @Override
  public String input() {
    long badTriangles = mesh.triangles().filter(this::isBad).count();
    return String.format(
        Locale.ROOT, "%,d elements, %,d of them bad, %s", mesh.elements(), badTriangles, origin);
  }

  @Override
  public Refinement sequential() {
    return sequential(room);
  }

  @Override
  public Refinement transactional(Hunch hunch, int threads, Arena arena) {
    Mesh copy = mesh.withRoomFor(room + threads * Refinement.CLAIM);
    return new Refinement(this, copy.vertices, new TxStore(hunch, arena, copy.cells, bad), threads);
  }

  private Refinement sequential(int newVertices) {
    Mesh copy = mesh.withRoomFor(newVertices);
    return new Refinement(this, copy.vertices, new PlainStore(copy.cells, bad), 1);
  }

  private int verticesAddedInTrial() {
    int most = MOST_NEW_VERTICES + 16 * mesh.vertices.count();
    for (int tried = mesh.vertices.count() + Refinement.CLAIM;
        ;
        tried = Math.min(most, 4 * tried)) {
      Refinement trial = sequential(tried);
      try {
        trial.solve();
        return trial.claimedVertices();
      } catch (EndlessRefinementException endless) {
        if (trial.claimedVertices() <= tried || tried == most) {
          throw new IllegalArgumentException(
              "refining to -a %s does not end (%s): lower it, or avoid corners under 60 degrees"
                  .formatted(degrees, endless.getMessage()),
              endless);
        }
      }
    }
  }

  private boolean isBad(int triangle) {
    return isSkinny(triangle)
        || IntStream.range(triangle, triangle + 3).anyMatch(mesh::isEncroached);
  }

  private boolean isSkinny(int edge) {
    return mesh.vertices.isSkinny(
        mesh.from(edge), mesh.to(edge), mesh.apex(edge), leastSquaredSine);
  }
}

package dev.hunch.bench.transactions.stamp.yada;

import static dev.hunch.bench.loops.geometry.HalfEdges.NONE;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.util.BitSet;

/** Verifies that one mesh is a refinement of another. */
final class MeshCheck {
  /** Allows for rounded midpoints, and for another way of computing angles. */
  private static final double TOLERANCE = 1e-7;

  private MeshCheck() {}

  static void verify(Mesh input, Mesh refined, double degrees) {
    refined.halfEdges().forEach(edge -> verifyEdge(refined, edge, degrees));
    BitSet lost = corners(input);
    lost.andNot(corners(refined));
    require(lost.isEmpty(), "a vertex of the input is lost");
    require(eulerNumber(input) == eulerNumber(refined), "the mesh's topology has changed");
    require(isClose(area(input), area(refined)), "the mesh's area has changed");
    require(
        isClose(segmentLength(input), segmentLength(refined)), "the segments' length has changed");
  }

  private static void verifyEdge(Mesh mesh, int edge, double degrees) {
    int from = mesh.from(edge);
    int to = mesh.to(edge);
    int apex = mesh.apex(edge);
    require(mesh.vertices.turnLeft(from, to, apex), "a triangle is flat or inside out");
    require(isLinked(mesh, edge), "two neighbours disagree about their edge");
    require(mesh.isDelaunay(edge), "a triangle's circle holds another vertex");
    require(
        mesh.vertices.degreesAt(from, to, apex) >= degrees - TOLERANCE, "a triangle is too skinny");
    require(!mesh.isEncroached(edge), "a vertex encroaches on a segment");
  }

  private static boolean isLinked(Mesh mesh, int edge) {
    int twin = mesh.twin(edge);
    return twin == NONE
        ? mesh.isSegment(edge)
        : mesh.twin(twin) == edge
            && mesh.from(twin) == mesh.to(edge)
            && mesh.isSegment(twin) == mesh.isSegment(edge);
  }

  private static BitSet corners(Mesh mesh) {
    return mesh.halfEdges().map(mesh::apex).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private static long eulerNumber(Mesh mesh) {
    return corners(mesh).cardinality() - mesh.edges().count() + mesh.triangles().count();
  }

  private static double area(Mesh mesh) {
    return mesh.triangles()
        .mapToDouble(
            edge -> mesh.vertices.cross(mesh.from(edge), mesh.to(edge), mesh.apex(edge)) / 2)
        .sum();
  }

  private static double segmentLength(Mesh mesh) {
    return mesh.segments()
        .mapToDouble(
            edge -> Math.sqrt(mesh.vertices.squaredDistance(mesh.from(edge), mesh.to(edge))))
        .sum();
  }

  private static boolean isClose(double expected, double actual) {
    return Math.abs(actual - expected) <= TOLERANCE * expected;
  }

  private static void require(boolean holds, String flaw) {
    if (!holds) {
      throw new WrongAnswerException(flaw);
    }
  }
}

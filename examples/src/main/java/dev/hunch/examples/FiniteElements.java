package dev.hunch.examples;

import dev.hunch.Hunch;
import dev.hunch.Report;
import dev.hunch.examples.Mesh.Node;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Solves -Δu + u = f with insulated edges, on ever finer meshes of triangles. The loops write
 * EJML's own matrices, so nothing is copied.
 */
public final class FiniteElements {
  /** The value at each node, and the reports of the assembly and of the solver's last product. */
  public record Solution(DMatrixRMaj u, Report assembly, Report product) {}

  private FiniteElements() {}

  public static void main(String[] args) {
    for (int cells = 64; cells <= 512; cells *= 2) {
      Mesh mesh = Mesh.square(0, cells);
      Solution solution = solve(Hunch.shared(), mesh);
      System.out.println(cells + " cells a side: error " + largestError(mesh, solution.u()));
      System.out.println("  assembly: " + solution.assembly());
      System.out.println("  last product: " + solution.product());
    }
  }

  /** Assembles the equations of {@code mesh}, and solves them. */
  public static Solution solve(Hunch hunch, Mesh mesh) {
    DMatrixSparseCSC matrix = mesh.emptyMatrix();
    var load = new DMatrixRMaj(matrix.numRows, 1);
    Report assembly = assemble(hunch, mesh, matrix, load);

    var solver = new ConjugateGradients(load);
    Report product;
    do {
      product = multiply(hunch, matrix, solver.direction, solver.product);
    } while (solver.advance());
    return new Solution(solver.solution, assembly, product);
  }

  /**
   * Adds each triangle's terms to the matrix and to the load vector. Neighbouring triangles add to
   * the same entries, yet the loop needs no colouring and no locks.
   *
   * <p>The matrix must already store every entry, so that {@code nz_index} finds it.
   */
  private static Report assemble(
      Hunch hunch, Mesh mesh, DMatrixSparseCSC matrix, DMatrixRMaj load) {
    return hunch.forEach(
        mesh.triangles(),
        triangle -> {
          for (int i = 0; i < 3; i++) {
            Node node = triangle.corner(i);
            load.data[node.id()] += source(node) * triangle.area() / 3;
            for (int j = 0; j < 3; j++) {
              int entry = matrix.nz_index(node.id(), triangle.corner(j).id());
              matrix.nz_values[entry] += triangle.coupling(i, j);
            }
          }
        });
  }

  /**
   * Sets y to A × x, column by column, with the same bits as EJML's {@code CommonOps_DSCC.mult}. A
   * column is only a few memory accesses, so expect little or no gain from this loop.
   */
  private static Report multiply(Hunch hunch, DMatrixSparseCSC a, DMatrixRMaj x, DMatrixRMaj y) {
    y.zero();
    return hunch.forEach(
        0,
        a.numCols,
        column -> {
          for (int k = a.col_idx[column]; k < a.col_idx[column + 1]; k++) {
            y.data[a.nz_rows[k]] += a.nz_values[k] * x.data[column];
          }
        });
  }

  /** How far {@code u} is from the exact solution, at the worst node. */
  public static double largestError(Mesh mesh, DMatrixRMaj u) {
    return mesh.nodes().stream()
        .mapToDouble(node -> Math.abs(u.get(node.id()) - exact(node)))
        .max()
        .orElse(0);
  }

  /** The right-hand side f that has {@link #exact} as its solution. */
  static double source(Node node) {
    return (2 * Math.PI * Math.PI + 1) * exact(node);
  }

  /** The exact solution. It uses StrictMath, since Math may give other bits on another machine. */
  private static double exact(Node node) {
    return StrictMath.cos(Math.PI * node.x()) * StrictMath.cos(Math.PI * node.y());
  }
}

package dev.hunch.examples;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** A mesh of linear triangular elements. */
public record Mesh(List<Node> nodes, List<Triangle> triangles) {
  /** A point of the mesh, whose {@code id} is its row and column in a matrix. */
  public record Node(int id, double x, double y) {}

  /** An element, with its corners counter-clockwise. */
  public record Triangle(List<Node> corners) {
    Node corner(int i) {
      return corners.get(i % 3);
    }

    double area() {
      return (edgeX(0) * edgeY(1) - edgeY(0) * edgeX(1)) / 2;
    }

    /** The element's matrix for -Δu + u, with the mass lumped on the diagonal. */
    double coupling(int i, int j) {
      double diffusion = (edgeX(i) * edgeX(j) + edgeY(i) * edgeY(j)) / (4 * area());
      return i == j ? diffusion + area() / 3 : diffusion;
    }

    private double edgeX(int opposite) {
      return corner(opposite + 2).x() - corner(opposite + 1).x();
    }

    private double edgeY(int opposite) {
      return corner(opposite + 2).y() - corner(opposite + 1).y();
    }
  }

  /** The unit square that starts at x = {@code left}, with {@code cells} cells along each side. */
  public static Mesh square(int left, int cells) {
    List<Node> nodes = new ArrayList<>();
    List<Triangle> triangles = new ArrayList<>();
    for (int row = 0; row <= cells; row++) {
      for (int column = 0; column <= cells; column++) {
        Node node = new Node(nodes.size(), left + (double) column / cells, (double) row / cells);
        nodes.add(node);
        if (row > 0 && column > 0) {
          Node west = nodes.get(node.id() - 1);
          Node south = nodes.get(node.id() - cells - 1);
          Node southWest = nodes.get(south.id() - 1);
          triangles.add(new Triangle(List.of(node, west, southWest)));
          triangles.add(new Triangle(List.of(node, southWest, south)));
        }
      }
    }
    return new Mesh(nodes, triangles);
  }

  /** A matrix that stores a zero for each pair of nodes that share a triangle. */
  DMatrixSparseCSC emptyMatrix() {
    var entries = new DMatrixSparseTriplet(nodes.size(), nodes.size(), 9 * triangles.size());
    for (Triangle triangle : triangles) {
      for (Node row : triangle.corners()) {
        for (Node column : triangle.corners()) {
          entries.addItem(row.id(), column.id(), 0);
        }
      }
    }
    var matrix = DConvertMatrixStruct.convert(entries, new DMatrixSparseCSC(0, 0));
    CommonOps_DSCC.duplicatesAdd(matrix, null);
    return matrix;
  }
}

package dev.hunch.examples;

import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.addEquals;
import static org.ejml.dense.row.CommonOps_DDRM.dot;

import org.ejml.data.DMatrixRMaj;

/**
 * Solves Ax = b by conjugate gradients in plain EJML. The caller does each multiplication by the
 * positive definite matrix A, and so can do it with Hunch.
 */
final class ConjugateGradients {
  private static final double TOLERANCE = 1e-8;

  final DMatrixRMaj solution;
  final DMatrixRMaj direction;

  /** The caller stores A × {@link #direction} here before each {@link #advance}. */
  final DMatrixRMaj product;

  private final DMatrixRMaj residual;
  private final double goal;

  ConjugateGradients(DMatrixRMaj b) {
    solution = b.createLike();
    direction = b.copy();
    product = b.createLike();
    residual = b.copy();
    goal = TOLERANCE * TOLERANCE * dot(b, b);
  }

  /** Takes one step, and says whether another is needed. */
  boolean advance() {
    double before = dot(residual, residual);
    double step = before / dot(direction, product);
    addEquals(solution, step, direction);
    addEquals(residual, -step, product);
    double after = dot(residual, residual);
    add(residual, after / before, direction, direction);
    return after > goal;
  }
}

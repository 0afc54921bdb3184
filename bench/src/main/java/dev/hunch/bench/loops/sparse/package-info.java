/** Sparse matrices: products with a vector, Gauss-Seidel sweeps and conjugate gradients. */
@NullMarked
package dev.hunch.bench.loops.sparse;

import org.jspecify.annotations.NullMarked;

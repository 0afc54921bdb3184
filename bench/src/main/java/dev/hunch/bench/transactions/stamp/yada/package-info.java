/**
 * STAMP's yada refines a Delaunay mesh by Ruppert's algorithm. Three kinds of block take work,
 * retriangulate one cavity, and queue the skinny triangles that result.
 *
 * <p>The check is that the mesh is Delaunay, keeps its area and segments, and has no angle that is
 * too small.
 *
 * <p>Unlike STAMP, it keeps its work on a stack, takes 32 elements at a time and segments first,
 * and allows an {@code -a} of at most 30. On STAMP's three smaller meshes it starts with STAMP's
 * counts of elements and of bad ones, and ends within 2% of STAMP's final count.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.yada;

import org.jspecify.annotations.NullMarked;

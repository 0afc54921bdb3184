/**
 * STAMP's ssca2 builds the adjacency arrays of a multigraph, which is kernel 1 of SSCA2. Each
 * one-way edge is one block, which takes a place in its target's list. There is no input file. The
 * generator makes the same random choices as that of STAMP 0.9.10, so {@code ssca2} has STAMP's
 * 59,511 edges and {@code ssca2+} its 174,768.
 *
 * <p>The check is that the arrays hold exactly the input's edges.
 *
 * <p>Unlike STAMP, it refuses {@code -k} and {@code -w}, since kernel 1 uses neither, and {@code
 * -l} sets how far from vertex 0 the answer counts vertices.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.ssca2;

import org.jspecify.annotations.NullMarked;

/** Incremental convex hulls and Delaunay triangulations, each plainly and on Hunch memory. */
@NullMarked
package dev.hunch.bench.loops.geometry;

import org.jspecify.annotations.NullMarked;

/** Incremental convex hulls and Delaunay triangulations. */
@NullMarked
package dev.hunch.bench.loops.geometry;

import org.jspecify.annotations.NullMarked;

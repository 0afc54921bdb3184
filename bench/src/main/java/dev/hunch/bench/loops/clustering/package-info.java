/** K-means and streaming k-median clustering. */
@NullMarked
package dev.hunch.bench.loops.clustering;

import org.jspecify.annotations.NullMarked;

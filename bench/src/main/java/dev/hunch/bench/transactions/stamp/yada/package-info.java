/** STAMP's yada: Ruppert's refinement of a Delaunay mesh. */
@NullMarked
package dev.hunch.bench.transactions.stamp.yada;

import org.jspecify.annotations.NullMarked;

/** Sweeps over regular grids, in which each cell reads its neighbours. */
@NullMarked
package dev.hunch.bench.loops.stencil;

import org.jspecify.annotations.NullMarked;

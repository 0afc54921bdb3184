/** Forces and distance constraints between particles. */
@NullMarked
package dev.hunch.bench.loops.particles;

import org.jspecify.annotations.NullMarked;

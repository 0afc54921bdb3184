/** Loops that each isolate one cost: conflicting sums, or the call itself. */
@NullMarked
package dev.hunch.bench.loops.synthetic;

import org.jspecify.annotations.NullMarked;

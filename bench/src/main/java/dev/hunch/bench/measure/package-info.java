/** Runs the versions of a loop against each other: timed in turns, compared by bits. */
@NullMarked
package dev.hunch.bench.measure;

import org.jspecify.annotations.NullMarked;

/** Signal processing: the Fourier transform and a first-order filter. */
@NullMarked
package dev.hunch.bench.loops.signal;

import org.jspecify.annotations.NullMarked;

/** Describes the hardware and the JVM, for {@code bench/run info} and for reports. */
@NullMarked
package dev.hunch.bench.machine;

import org.jspecify.annotations.NullMarked;

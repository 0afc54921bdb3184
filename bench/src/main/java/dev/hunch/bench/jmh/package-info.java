/**
 * {@code bench/run jmh}, and the JMH benchmarks of loops and of page operations. Those of atomic
 * blocks are under {@code transactions}.
 */
@NullMarked
package dev.hunch.bench.jmh;

import org.jspecify.annotations.NullMarked;

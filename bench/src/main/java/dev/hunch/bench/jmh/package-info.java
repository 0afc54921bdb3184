/** The workloads as JMH benchmarks. */
@NullMarked
package dev.hunch.bench.jmh;

import org.jspecify.annotations.NullMarked;

/** The workloads, and the validation and commit of pages, as JMH benchmarks. */
@NullMarked
package dev.hunch.bench.jmh;

import org.jspecify.annotations.NullMarked;

/**
 * The workloads: loops that are written plainly, in parallel by hand, and for Hunch. {@link
 * dev.hunch.bench.loops.Catalog} lists them, and each subpackage but {@code harness} holds those of
 * one field. This package has what they share: the {@link dev.hunch.bench.loops.Workload}
 * interface, the inputs, and the tools for hand-parallel versions.
 */
@NullMarked
package dev.hunch.bench.loops;

import org.jspecify.annotations.NullMarked;

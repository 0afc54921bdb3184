/**
 * Times the versions of each workload and compares their results bit for bit. {@link
 * dev.hunch.bench.loops.harness.LoopsCommand} is {@code bench/run} without a subcommand. It
 * measures through a {@link dev.hunch.bench.loops.harness.WorkloadRunner}, or through a {@link
 * dev.hunch.bench.loops.harness.ProtocolSweep} for {@code --protocol all}.
 */
@NullMarked
package dev.hunch.bench.loops.harness;

import org.jspecify.annotations.NullMarked;

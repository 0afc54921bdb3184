/**
 * Runs the versions of a loop against each other: timed in turns, compared by bits. {@link
 * dev.hunch.bench.loops.MainJob} is the command, and {@link dev.hunch.bench.loops.Catalog} lists
 * the workloads, which are in subpackages by field. {@link dev.hunch.bench.loops.JmhCommand} runs
 * the JMH benchmarks, of which those for loops and pages are here.
 */
@NullMarked
package dev.hunch.bench.loops;

import org.jspecify.annotations.NullMarked;

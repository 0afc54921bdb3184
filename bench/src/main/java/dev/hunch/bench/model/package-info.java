/**
 * A model of ordered loops on more cores than this machine has. {@link
 * dev.hunch.bench.model.Tracer} measures a workload chunk by chunk on one thread, and {@link
 * dev.hunch.bench.model.WindowModel} schedules those chunks as the engine would. All times are in
 * nanoseconds.
 */
@NullMarked
package dev.hunch.bench.model;

import org.jspecify.annotations.NullMarked;

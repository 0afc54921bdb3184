/**
 * A model of the workloads on more cores than this machine has. {@link
 * dev.hunch.bench.model.SpeedUpModel} takes their work and span from the reports of real runs.
 */
@NullMarked
package dev.hunch.bench.model;

import org.jspecify.annotations.NullMarked;

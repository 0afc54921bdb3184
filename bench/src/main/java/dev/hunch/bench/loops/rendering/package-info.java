/** Path tracing. {@link dev.hunch.bench.loops.rendering.PathTracer} is the workload. */
@NullMarked
package dev.hunch.bench.loops.rendering;

import org.jspecify.annotations.NullMarked;

/** Gas flow on an unstructured mesh. {@link dev.hunch.bench.loops.fluid.Cfd} is the workload. */
@NullMarked
package dev.hunch.bench.loops.fluid;

import org.jspecify.annotations.NullMarked;

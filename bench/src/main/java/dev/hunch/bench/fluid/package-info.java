/** Gas flow on an unstructured mesh. {@link dev.hunch.bench.fluid.Flow} is the workload. */
@NullMarked
package dev.hunch.bench.fluid;

import org.jspecify.annotations.NullMarked;

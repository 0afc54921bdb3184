/** The loops and their data. {@link dev.hunch.bench.workload.Catalog} lists them. */
@NullMarked
package dev.hunch.bench.workload;

import org.jspecify.annotations.NullMarked;

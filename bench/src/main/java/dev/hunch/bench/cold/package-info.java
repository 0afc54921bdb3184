/** Times the workloads in fresh JVMs, with Hunch's loading and warm-up included. */
@NullMarked
package dev.hunch.bench.cold;

import org.jspecify.annotations.NullMarked;

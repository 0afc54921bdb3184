/** Benchmarks of atomic blocks, with one subpackage for each command. */
@NullMarked
package dev.hunch.bench.transactions;

import org.jspecify.annotations.NullMarked;

/**
 * Benchmarks of atomic blocks. Each subpackage holds one command of {@code bench/run}; this package
 * holds what they share.
 */
@NullMarked
package dev.hunch.bench.transactions;

import org.jspecify.annotations.NullMarked;

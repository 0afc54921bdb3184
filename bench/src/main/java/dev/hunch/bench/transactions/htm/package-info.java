/**
 * {@code bench/run htm}: hardware against software transactions, in blocks and in ordered loops.
 */
@NullMarked
package dev.hunch.bench.transactions.htm;

import org.jspecify.annotations.NullMarked;

/**
 * {@code bench/run htm} compares hardware transactions with software, on the bank's atomic blocks
 * and on an ordered loop. Each row of a table is one JMH run.
 */
@NullMarked
package dev.hunch.bench.transactions.htm;

import org.jspecify.annotations.NullMarked;

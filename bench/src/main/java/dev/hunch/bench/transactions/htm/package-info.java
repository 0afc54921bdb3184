/** {@code bench/run htm}: hardware against software transactions, on the loads of the bank. */
@NullMarked
package dev.hunch.bench.transactions.htm;

import org.jspecify.annotations.NullMarked;

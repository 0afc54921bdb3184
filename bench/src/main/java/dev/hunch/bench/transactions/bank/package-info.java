/**
 * {@code bench/run bank} times transfers between accounts in Hunch's atomic blocks, in other STMs
 * and under one lock. Each of these is a {@code BankRival}, which opens a {@code Bank}. Each thread
 * runs transactions on the bank through a {@code Client} of its own.
 *
 * <p>Every bank reuses its block, so what JMH's {@code -prof gc} shows is a boxed balance or is
 * allocated by the library under test.
 */
@NullMarked
package dev.hunch.bench.transactions.bank;

import org.jspecify.annotations.NullMarked;

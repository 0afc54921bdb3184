/**
 * Transfers between accounts, in Hunch's atomic blocks, in other STMs and under one lock. A {@link
 * dev.hunch.bench.transactions.bank.BankRival} opens a {@link
 * dev.hunch.bench.transactions.bank.Bank}, and each thread works on it through a {@link
 * dev.hunch.bench.transactions.bank.Client} of its own.
 */
@NullMarked
package dev.hunch.bench.transactions.bank;

import org.jspecify.annotations.NullMarked;

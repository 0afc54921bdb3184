/** Kernel 1 of SSCA2: adjacency arrays, with one tiny block for each one-way edge. */
@NullMarked
package dev.hunch.bench.transactions.stamp.ssca2;

import org.jspecify.annotations.NullMarked;

/**
 * The STAMP applications (Cao Minh, Chung, Kozyrakis and Olukotun), each in a package of its own,
 * and the command that runs them.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp;

import org.jspecify.annotations.NullMarked;

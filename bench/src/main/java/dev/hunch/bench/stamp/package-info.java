/**
 * The STAMP applications (Cao Minh, Chung, Kozyrakis and Olukotun), each in a package of its own.
 */
@NullMarked
package dev.hunch.bench.stamp;

import org.jspecify.annotations.NullMarked;

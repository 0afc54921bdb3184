/** Readers of input files. Each reports a broken file by name, line and cause. */
@NullMarked
package dev.hunch.bench.input;

import org.jspecify.annotations.NullMarked;

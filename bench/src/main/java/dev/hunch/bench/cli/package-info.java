/** The command line of {@code bench/run}: its options, progress line and table. */
@NullMarked
package dev.hunch.bench.cli;

import org.jspecify.annotations.NullMarked;

/**
 * The entry point of {@code bench/run}, and what its commands share: the progress line, tables and
 * child JVMs. Each command is in the package of its feature.
 */
@NullMarked
package dev.hunch.bench.cli;

import org.jspecify.annotations.NullMarked;

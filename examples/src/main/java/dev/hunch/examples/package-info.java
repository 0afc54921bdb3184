/**
 * Small programs that use only Hunch's public API. docs/examples.md has the command for each.
 *
 * <p>Each runs {@code forEach} on its own arrays or segments. Start with {@code ParticleInCell},
 * which shows every loop beside its plain form.
 */
@NullMarked
package dev.hunch.examples;

import org.jspecify.annotations.NullMarked;

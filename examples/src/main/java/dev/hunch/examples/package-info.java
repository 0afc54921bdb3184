/**
 * Small programs that use only Hunch's public API. docs/examples.md has the command for each.
 *
 * <p>Start with {@code ParticleInCell}, which uses {@code forEach} on ordinary data. The others use
 * {@code forRange}, whose body takes a {@code Tx} and writes Hunch arrays.
 */
@NullMarked
package dev.hunch.examples;

import org.jspecify.annotations.NullMarked;

/**
 * What a body may touch, and whether that allows one call of it to run in parallel.
 *
 * <p>The analysis describes a body once, as a {@link
 * dev.hunch.internal.rewrite.footprint.Footprint}. Its objects are {@code Path}s and its indices
 * {@code Term}s, so it holds for every call and keeps no captured value. Before each parallel round
 * a {@code CallCheck} has an {@code Evaluator} turn those into {@code Members} and {@code Bounds},
 * and compares real addresses.
 */
package dev.hunch.internal.rewrite.footprint;

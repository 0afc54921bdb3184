/**
 * Writes the copies of a body with a {@code Tx} that run in place, or through an attempt's views.
 *
 * <p>The ordinary accessors have one JIT profile for all bodies. These copies differ from the body
 * only in that each accessor is written out, as a {@code ViewSite}, and in their polls.
 *
 * <p>They need no analysis, so they serve a body with a barrier too. What they throw is final, so
 * they keep their handlers and lines, and their classes are not hidden.
 */
package dev.hunch.internal.rewrite.emit.view;

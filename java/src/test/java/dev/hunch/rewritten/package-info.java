/**
 * Plain bodies whose iterations share memory, so that only a rewritten copy of them can run ahead.
 *
 * <p>Each is compared with the {@code for} loop by {@code RewrittenFixture}. A body that would
 * otherwise be independent also adds to a sum.
 */
package dev.hunch.rewritten;

/**
 * STAMP's genome rebuilds a gene from overlapping segments: it removes the duplicates, and then
 * joins the rest by their overlaps. There is a block for every 12 segments, for each chain that is
 * pooled, and for each chain that is extended. One more block lists the distinct segments between
 * the two phases; it is irrevocable, and so runs serially.
 *
 * <p>The check is that the result is the gene.
 *
 * <p>Unlike STAMP, it stores a nucleotide in two bits, adds segments until the answer is unique,
 * and refuses an {@code -s} that is too short for that.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.genome;

import org.jspecify.annotations.NullMarked;

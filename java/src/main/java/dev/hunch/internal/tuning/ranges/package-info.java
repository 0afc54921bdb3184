/**
 * Guesses which range of an array each partition of a round will write.
 *
 * <pre>
 * CellSet     a few intervals of an array
 * Sample      the cells that some iterations were seen to touch
 * Ownership   from samples along a round: each partition's range, and the tiles that leave it
 * Layout      the round's tiles and partitions, and the ownership of each memory
 * Predictor   what is remembered of one body, and how it reacts to a wrong guess
 * </pre>
 */
@NullMarked
package dev.hunch.internal.tuning.ranges;

import org.jspecify.annotations.NullMarked;

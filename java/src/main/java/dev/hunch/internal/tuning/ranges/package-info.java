/**
 * Predicts which range of an array each partition of a round will write.
 *
 * <p>A round is cut into <i>tiles</i>. At each end of each tile a few iterations run into buffers
 * that are never committed, and the cells that they touch are a <i>sample</i>. A tile is predicted
 * to touch the cells between its two samples, and a margin. After a misprediction and a rest, new
 * samples are longer and their margins wider, until too little is left to own.
 *
 * <pre>
 * CellSet     a few intervals of an array
 * Sample      the cells that some iterations were seen to touch; a Sampler takes them
 * Ownership   from samples along a round: each partition's range, and the tiles that leave it
 * Layout      the round's tiles and partitions, and the ownership of each memory
 * Predictor   what is remembered of one body, and how it reacts to a misprediction
 * </pre>
 */
package dev.hunch.internal.tuning.ranges;

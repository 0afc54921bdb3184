/**
 * STAMP's kmeans groups points around their nearest centres. Each point is one block, which reads
 * its cluster's sums and writes them back with the point added. With {@code --reductions} the block
 * only reduces them, as in ReduxSTM, and never conflicts. Another block adds up a thread's moves
 * once a pass; Hunch analyses so rare a block late or never, and until then it runs serially.
 *
 * <p>The check is that points are with their nearest centres, centres are means, and no pass lost a
 * point. Every number of clusters is checked, and the answer describes the largest.
 *
 * <p>Unlike STAMP, where a thread takes three points at a time in another block, each thread has a
 * fixed share of the points. Sums are doubles, so that the order of the blocks hardly ever changes
 * the number of passes.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.kmeans;

import org.jspecify.annotations.NullMarked;

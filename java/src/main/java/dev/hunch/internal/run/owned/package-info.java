/**
 * Rounds in which each thread owns a range of what the loop writes, and writes that in place.
 *
 * <pre>
 * OwnedRounds   decides whether a round can run so, and accounts for it
 * Survey        runs a few iterations into buffers, to see which cells they touch
 * Partition     one thread's part: it saves its ranges, runs, and routes what it has logged
 * OwnedJob      runs the partitions, and then has each owner replay or restore
 * OwnedHalves   does the like for the two blocks of an inOrder: a Half and a SecondHalf
 * </pre>
 */
@NullMarked
package dev.hunch.internal.run.owned;

import org.jspecify.annotations.NullMarked;

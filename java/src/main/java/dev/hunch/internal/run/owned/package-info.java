/**
 * Rounds in which each thread owns a range of what the loop writes, and writes that range in place.
 *
 * <p>This serves a loop whose logged writes mostly stay near the iteration. Each thread takes one
 * large partition, and owns a range of each such array, segment, set of rows or array of objects.
 * The ranges are predicted from samples, by {@code tuning.ranges}. A cell belongs to the first
 * partition that touches it. A partition is a run of <i>tiles</i>, and a tile that writes outside
 * its partition's range is an <i>edge</i>:
 *
 * <pre>
 *   iterations   |      partition 0      | edge |    partition 1    |
 *   cells        |       owned by 0          |      owned by 1      |
 *                                    ^-- the edge also writes here: those writes are spilled
 * </pre>
 *
 * <pre>
 * Save          each thread   copies its ranges
 * Inner tiles   each thread   run the body's own stores, behind a guard like a bounds check
 * Edge tiles    each thread   run a copy that stores what the thread owns, and logs the rest
 * Replay        each owner    applies what later partitions have logged in its ranges, in order
 * Commit        the caller    applies what no partition owns, such as a sum in a field
 * </pre>
 *
 * <p>A partition fails at a cell outside its range, a barrier or an exception. It is restored, as
 * are those after it, and the loop goes on in the window. Memory that the loop also reads can be
 * owned only if the partitions do not meet at all, as the rows of a sparse matrix do not.
 *
 * <p>A restore puts back only the cells that were written, since another thread of the program may
 * be using the others. The edge copy marks those cells and the inner copy does not, so a failed
 * partition first runs again in the edge copy to find them.
 *
 * <p>The two blocks of an outermost {@code inOrder} run in owned ranges too, if they write nothing
 * but the same arrays and segments.
 *
 * <pre>
 * OwnedRounds    decides whether a round can run in owned ranges, and accounts for it
 * RangeSampler   runs a few iterations into buffers, to see which cells they touch
 * Partition      one thread's part: it saves its ranges, runs, and routes what it has logged
 * Destination    the owned memory that one access site writes
 * OwnedJob       runs the partitions, and then has each owner replay or restore
 * OwnedHalves    does the same for an inOrder; each block is a Half, and SecondHalf is the job
 * </pre>
 */
package dev.hunch.internal.run.owned;

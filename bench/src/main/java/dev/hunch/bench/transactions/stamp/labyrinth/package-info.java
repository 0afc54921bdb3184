/**
 * STAMP's labyrinth routes paths through a maze with Lee's algorithm. One block takes a pair of
 * cells. Another copies the grid with untracked reads, searches the copy, and claims the path. In a
 * crowded maze, the order of the blocks changes how many paths fit.
 *
 * <p>The check is that paths are unbroken and disjoint, and that no path exists for a pair that was
 * given up.
 *
 * <p>Unlike in STAMP, a block that finds its copy of the grid out of date commits without writing
 * and is run again. The answer counts these repeated searches; the column retries/tx does not.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.labyrinth;

import org.jspecify.annotations.NullMarked;

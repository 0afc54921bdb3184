/** Lee's maze router, with one long block for each path. */
@NullMarked
package dev.hunch.bench.transactions.stamp.labyrinth;

import org.jspecify.annotations.NullMarked;

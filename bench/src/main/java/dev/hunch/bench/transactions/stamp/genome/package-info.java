/** Gene sequencing: segments are rid of duplicates, then joined by their overlaps. */
@NullMarked
package dev.hunch.bench.transactions.stamp.genome;

import org.jspecify.annotations.NullMarked;

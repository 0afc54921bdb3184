/** K-means clustering, with one short block for each point that joins a centre. */
@NullMarked
package dev.hunch.bench.transactions.stamp.kmeans;

import org.jspecify.annotations.NullMarked;

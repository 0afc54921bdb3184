package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.flow.CountedLoop;

/**
 * An inner loop whose only buffered access is one write in each trip, to evenly spaced cells of one
 * object that the body does not read, as in {@code sum[c][j] += x[j]}. Its values make one entry of
 * the log.
 *
 * @param counter the local that counts the trips
 * @param stride from one cell to the next: in elements, or for a segment in bytes
 */
public record Sweep(CountedLoop loop, int counter, long stride) {}

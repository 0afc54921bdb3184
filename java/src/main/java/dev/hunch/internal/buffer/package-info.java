/**
 * Holds what a chunk reads and writes before its turn, until it is committed or thrown away.
 *
 * <pre>
 * chunk        the buffers of a rewritten copy, and the ranges that it writes in place
 * view         the buffers behind views of Hunch arrays
 * simd         comparing and storing pages, and intersecting signatures
 * SavedCells   the old values of cells that a partition writes in place
 * </pre>
 *
 * <p>Logs and tables are Java arrays. Their accesses are inlined into the user's loop, where a
 * segment's checks would cost several times as much. They all count towards {@code
 * hunch.buffer-limit}, and are reused, so a warm loop seldom allocates. Each belongs to one thread
 * at a time, unless it says otherwise.
 */
package dev.hunch.internal.buffer;

/**
 * What a chunk of a rewritten body has read and written ahead of order.
 *
 * <p>A copy of the body stores to shared memory only in an {@code OwnedRange}. Otherwise it calls
 * its {@link dev.hunch.internal.buffer.chunk.ChunkBuffer}, which keeps each access in one of these:
 *
 * <pre>
 * AccessLog      every write, reduction and append, in order; and every tracked read
 * WriteFilter    finds the chunk's own writes in the log, for a read of the same cell
 * FieldCache     single fields that are used over and over; logged once for each iteration
 * WorkArrays     arrays that every iteration uses again; the last values are committed
 * Partials       sums that may be regrouped; applied at the commit
 * PageBuffer     dense ranges of arrays and segments; validated and committed with SIMD
 * RecentLoads    under version-copy, the cells that it has just seen
 * Transaction    under a forced protocol, its own record of reads and writes
 * </pre>
 *
 * <p>Once the caller has come to the chunk, the values that it read are compared with memory, and
 * the writes of the iterations before the first wrong one are replayed. If the copy is stepwise,
 * that goes on after the wrong one has been run again. These classes are public only for the
 * copies, which live in the user's packages.
 */
package dev.hunch.internal.buffer.chunk;

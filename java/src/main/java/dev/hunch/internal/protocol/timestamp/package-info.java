/**
 * Implements {@code timestamp}, after the timestamp algorithm of ReduxSTM (Pedrero, Gutierrez,
 * Romero and Plata). All of it is in {@code TimestampProtocol}.
 *
 * <p>A hashed table of up to 65,536 places holds the last commit that wrote each cell. A chunk
 * notes the time of its first read of each place, and is squashed at its commit if the place has
 * been written since.
 *
 * <p>Under {@code hunch.consistency=virtual-world}, each load also checks that its place has not
 * been written since the chunk began. Under {@code opaque}, a load checks all of the chunk's reads
 * whenever another commit has begun.
 *
 * <p>Two departures repair the paper's timestamps: a second read of a cell keeps the time of the
 * first, and a chunk may read what its predecessor has just committed. Two more also apply to
 * {@code invalidation}:
 *
 * <ul>
 *   <li>A reduction is logged without loading its cell. It becomes a read and a write if the chunk
 *       then reads the cell. The paper sums the addends beforehand, which rounds differently; here
 *       they are replayed in order. So two reductions of a cell by different operators do not
 *       conflict, as they do in the paper's Table 1. The only conflict is a write or a reduction
 *       that a later chunk reads.
 *   <li>A write set matters only to readers. Once 16 chunks in a row have read nothing that the
 *       loop writes, {@code run.window.CopyRounds} switches to a <i>write-only</i> variant,
 *       provided that the body has no barrier. Writes are then only logged, and the head writes in
 *       place. A chunk that reaches a tracked read ends there, and the next round runs the whole
 *       algorithm again.
 * </ul>
 */
package dev.hunch.internal.protocol.timestamp;

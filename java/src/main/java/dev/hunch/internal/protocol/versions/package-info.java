/**
 * Implements {@code version-copy}, after Estebanez, Llanos and Gonzalez-Escribano.
 *
 * <p>Each chunk keeps its copies of cells in one reusable hash table. A load takes the value of the
 * nearest earlier chunk that has stored to the cell; this is <i>forwarding</i>. A store at once
 * squashes the later chunks that loaded the cell, and any chunk after those that was forwarded a
 * value.
 *
 * <pre>
 * loads, stores and squashes    VersionCopyProtocol
 * one chunk's copies            VersionTable
 * a cache before that table     buffer.chunk.RecentLoads
 * </pre>
 *
 * <p>Departures from the paper:
 *
 * <ul>
 *   <li>A forwarded value is only a guess: the head compares everything that a chunk loaded with
 *       memory. In the paper a load and a store can miss each other, and a copy can be recycled
 *       while it is read. With validation by value, no access needs a lock.
 *   <li>Only a number is forwarded, and only to a load of the same width. Another chunk's new
 *       object may be half built, and a reduction has no value yet.
 *   <li>A chunk notices its squash only at a search, a poll or the end of a strip, so the usual
 *       load reads no shared field. A <i>search</i> is a store, or a load that finds its copy
 *       neither in the cache nor at the first probe.
 *   <li>A cache of 512 cells serves the accesses that always reach one object. Loading a cell again
 *       is then one comparison, which the JIT inlines.
 *   <li>The head may run the read-only variant, which reads rarely written memory with no
 *       bookkeeping, since the head's loads cannot be stale. It runs an iteration that writes there
 *       again, in the full copy, so its stores still squash just the chunks that loaded the cell.
 *       Workers always run the full copy.
 *   <li>Stores are also logged, and the commit replays the log, because reductions and files need
 *       their order.
 * </ul>
 */
package dev.hunch.internal.protocol.versions;

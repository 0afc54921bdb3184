/**
 * Implements {@code signature}, after STMlite (Mehrara, Hao, Hsu and Mahlke).
 *
 * <p>A chunk keeps signatures of its reads and writes, and no read log. In the chunk's turn, the
 * <i>commit manager</i> intersects its reads with the writes in the commit log. The manager then
 * waits for the entries of the <i>write-back action list</i> that write the same cells, and grants
 * the commit. The chunk's own thread writes it back, while later chunks commit and write back too.
 * The manager also checks chunks that have run during two or more commits, and dooms those with a
 * conflict: the <i>zombies</i>.
 *
 * <pre>
 * the commit manager, and each chunk's signatures  SignatureProtocol
 * the commit log                                   CommitLog
 * an entry of the write-back action list           WriteBack
 * </pre>
 *
 * <p>Departures from the paper:
 *
 * <ul>
 *   <li>The head is the commit manager, and runs chunks between commits. A thread of its own would
 *       take one of two cores.
 *   <li>A worker starts its next chunk, and writes the last one back between two strips, so no
 *       thread polls for its verdict. The head does a write-back itself if it would have to wait
 *       for it.
 *   <li>The action list has its own signatures, of all writes. The commit log has only the writes
 *       that the loop may read, since an output array would fill it with false conflicts.
 *   <li>The head writes back, alone, a chunk that has actions or uses a {@code TxHeap}. It does the
 *       same in a loop that writes a file, several segments at one site, or both a heap segment and
 *       other memory. Those need the order of the loop, or may have two keys for one cell.
 *   <li>A false hit in the chunk's own writes is still recorded as a read, and a chunk that starts
 *       during a write-back is checked against it. The paper misses both conflicts.
 * </ul>
 */
package dev.hunch.internal.protocol.signature;

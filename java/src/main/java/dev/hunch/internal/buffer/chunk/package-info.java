/**
 * Buffers, validates and commits the accesses of a rewritten copy of a body.
 *
 * <p>A copy stores to shared memory only in a range that its thread owns. Any other tracked access
 * goes to the chunk's {@code ChunkBuffer}. The planner gives each group of accesses a {@code
 * Storage}, which selects one of the buffers below when the copy is generated, so no access chooses
 * at run time. These classes are public only because the copies live in the user's packages.
 *
 * <pre>
 * the generated code and its tables   RewrittenBody, Copy, AccessSite, Storage
 * start, validation and commit        ChunkRun
 * what the running copy calls         ChunkBuffer, Guards, ModelSupport
 * reads and writes, in order          AccessLog, LogFormat, References, AccessVisitor
 * finding the chunk's own writes      WriteFilter
 * reads that need no log              PendingRange
 * single fields, used many times      FieldCache
 * arrays that every iteration reuses  WorkArrays
 * reductions that may be regrouped    PartialResults
 * dense ranges, in pages              PageBuffer
 * bulk accesses                       Ranges, ProtocolRanges, AnyArray, Blanks
 * actions, mallocs and frees          ChunkTx
 * writing in place                    Ownable, OwnedRange, OwnedRun, Spills
 * a forced protocol                   ChunkProtocol, ProtocolChunk, RecentLoads, CannotSpeculate
 * checking a copy against its body    ExpectedWrites
 * </pre>
 *
 * <h2>One load</h2>
 *
 * <p>This is the path of {@code x[k]}, where the loop also writes {@code x} and its storage is
 * {@code FILTERED}:
 *
 * <ol>
 *   <li>A worker's {@code run.window.Chunk} calls {@code ChunkRun.run}, which calls the generated
 *       {@code RewrittenBody.run}.
 *   <li>In place of the load, the copy calls a routine that {@code rewrite.emit.CellSite} generated
 *       for this site. The routine first loads {@code x[k]} as the body would, so it throws where
 *       the body would.
 *   <li>It passes the site, the index and the loaded value to {@code ChunkBuffer.read}.
 *   <li>{@code WriteFilter.latest} tells whether the chunk may have written the cell. Usually it
 *       has not: {@code AccessLog.append} adds the read to the read log, and the body gets the
 *       loaded value.
 *   <li>Otherwise {@code ChunkBuffer.search} finds the chunk's last store to the cell in the write
 *       log, and applies any later reductions to it.
 * </ol>
 *
 * <p>A store goes to {@code ChunkBuffer.write}, which appends it to the write log and enters it in
 * the filter. After each iteration, {@code ChunkBuffer.endIteration} records where both logs end.
 *
 * <h2>One commit</h2>
 *
 * <ol>
 *   <li>When all earlier iterations are in memory, the caller's {@code run.window.Head} calls
 *       {@code ChunkRun.commitValid}.
 *   <li>The generated {@code RewrittenBody.firstStale} walks the read log, and compares each value
 *       with memory. {@code PageBuffer.firstStale} does the same for pages.
 *   <li>The recorded ends give the iterations that come before the first stale read. {@code
 *       ChunkRun.commit} passes them to {@code ChunkRun.writeBack}.
 *   <li>That stores the pages, the work arrays and the partial results. Then the generated {@code
 *       RewrittenBody.replay} walks the write log, and makes each store or reduction in order.
 *   <li>If iterations have left actions, {@code ChunkTx.commit} pauses the replay after each of
 *       them to run its actions.
 * </ol>
 *
 * <p>How much a stale read loses depends on the buffers. If all groups are in logs, the copy can be
 * <i>stepwise</i>: each iteration is validated and replayed in its own turn, and only a stale one
 * is run again. With a field cache, the iterations before the first stale one are kept. A chunk
 * with pages, work arrays or partial results is kept whole or not at all.
 *
 * <p>A barrier, an exception and a failed guard all end the same way. The copy throws, {@code
 * ChunkRun} records the failure, and the caller runs that iteration in the unchanged body.
 */
package dev.hunch.internal.buffer.chunk;

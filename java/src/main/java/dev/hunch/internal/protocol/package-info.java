/**
 * Implements the published protocols that {@code hunch.protocol} can force on an ordered loop.
 *
 * <p>A protocol decides how a chunk that runs ahead is kept apart from memory, and how a conflict
 * is detected. All of them run a rewritten copy of the body. A forced protocol gets no partitions
 * of independent iterations, and the planner gives its storage to the groups that suit it. The rest
 * of the engine knows only {@code Protocols}, which maps the setting to the code, and the two types
 * {@code ChunkProtocol} and {@code ProtocolChunk} of {@code buffer.chunk}.
 *
 * <pre>
 * version-copy    versions
 * signature       signature
 * timestamp       timestamp
 * invalidation    invalidation
 * common parts    shared
 * page-table      buffer.chunk.PageBuffer, chosen by rewrite.plan.StorageChoice
 * address-owner   run.owned and buffer.chunk.OwnedRange
 * adaptive        both of those and the read-only variant, chosen by run.plain.PlainRun
 * </pre>
 *
 * <h2>Protocols with their own conflict detection</h2>
 *
 * <p>Each of the first four is a {@code ChunkProtocol} with a {@code ProtocolChunk} for each slot,
 * and a chunk is one transaction. Every access site that {@code rewrite.emit.ProtocolSite}
 * generates calls the chunk's {@code ProtocolChunk}. The head asks it whether the chunk is valid,
 * and tells it of the commit. The head runs the copy too, so that the protocol sees its writes.
 *
 * <p>They track arrays, segments and fields alike, but only where the loop may both read and write.
 * An access that spans two aligned words of a segment is a barrier. Their tables get a quarter of
 * {@code hunch.buffer-limit}; if they do not fit there or in the heap, the loop runs in order.
 *
 * <h2>The protocols of MUTLS</h2>
 *
 * <p>The other three follow MUTLS (Cao and Verbrugge). They have no package, since they only select
 * among the buffers that a copy has anyway.
 *
 * <p>Under <b>page-table</b>, a chunk copies each page that it touches of an array or segment that
 * the loop writes, and marks the bytes that it reads and writes. The head compares the bytes read
 * with memory and stores the bytes written, with SIMD. A chunk is kept whole or not at all. The
 * head itself writes in place, unless the body has a barrier. Departures from the paper:
 *
 * <ul>
 *   <li>A page has 512 bytes, not 4096. A chunk is short, and pays to clear each page that it
 *       touches.
 *   <li>The index grows by open addressing, and there is a mark for each byte. So neither colliding
 *       pages nor mixed widths cause a rollback.
 *   <li>A sum that does not move with the iteration is kept as under {@code auto}. In a page, each
 *       addition would be a conflict.
 *   <li>So are fields, references, booleans, and a segment that differs between iterations, because
 *       a page holds bytes of one known array or segment.
 *   <li>So are mapped files, and all memory of a loop with actions or a {@code TxHeap}, because
 *       their commit needs the order of the writes.
 *   <li>The head commits alone, since it is the only thread that writes memory.
 * </ul>
 *
 * <p>Under <b>address-owner</b>, each thread takes one large partition and owns a range of each
 * array that the loop writes. It saves the range, and then writes in place behind a guard, so a
 * commit copies nothing. A partition that touches a cell outside its range is undone, with all
 * later ones. Unlike {@code auto}, it does not first test whether owning is faster. Departures:
 *
 * <ul>
 *   <li>Ranges are claimed before the round, from samples, and not word by word at each access. The
 *       guard is then a bounds check, where a word would cost a compare-and-set.
 *   <li>An addition just outside a range is logged, and the cell's owner replays it. In the paper
 *       it would cause a rollback.
 *   <li>If no ranges can be owned, the round is buffered as under {@code auto}. Scattered writes
 *       have no ranges, and a speculative value must not reach a mapped file.
 * </ul>
 *
 * <p>Under <b>adaptive</b>, an array uses one of the paper's three buffers. One that chunks rarely
 * write is read-only, and a write of it restarts them. One that is written near the iteration is
 * owned. All others are in pages, and so is everything for a while after an owner has been undone.
 * Departures:
 *
 * <ul>
 *   <li>The choice is made for each array, not each page, and changes only between rounds. It is
 *       compiled into the copy, so an access need not look it up.
 *   <li>A body starts with pages, since what its chunks do there shows what could be read-only or
 *       owned.
 *   <li>Rounds with pages alone and rounds with the other buffers are both timed now and then, and
 *       the faster kind runs. The paper's cost model needs constants for each machine.
 * </ul>
 */
package dev.hunch.internal.protocol;

/**
 * Rounds in which workers run a copy of a body ahead of the caller.
 *
 * <p>The caller goes through the iterations in order, and alone commits them. Workers claim chunks
 * some way ahead of it, and run them into buffers:
 *
 * <pre>
 *   in memory | gap | chunk | gap | chunk | unclaimed
 *             ^ the caller
 * </pre>
 *
 * <p>The caller runs the <i>gaps</i>. When it reaches a chunk, it compares the logged reads with
 * memory and replays the writes. The gaps grow until chunks are done in time, so the caller hardly
 * waits for a copy that is cold or has lost its core. It runs a chunk that is late itself.
 *
 * <p>How much of an invalid chunk is kept depends on its buffers. If all its accesses are in logs,
 * each iteration is validated in its own turn, and only a wrong one runs again. With a field cache,
 * the iterations before the first wrong one are kept. A chunk with pages, work arrays or partial
 * results is kept whole or not at all.
 *
 * <p>In the gaps the caller runs the unchanged body, if that has no barrier and writes no reference
 * that the loop reads. Otherwise it runs the copy, as it also does where that measures faster.
 * Under a {@code ChunkProtocol} it runs the copy so that the protocol sees its writes.
 *
 * <p>In the <i>read-only</i> variant, memory that few chunks write is read with no log. A write to
 * that memory ends the chunk. The caller then runs that iteration in code that may write anything,
 * and all chunks that began before it start again. In the <i>write-only</i> variant, which needs no
 * protocol, a tracked read ends the chunk.
 *
 * <pre>
 * CopyRounds   plans each round of a call, and accounts for it
 * ChunkQueue   shares out the iterations: gaps for the caller, and chunks for the workers
 * CopyJob      what the workers do
 * Chunk        one range in one set of buffers, and its hand-off to the caller
 * Head         what the caller does: runs the gaps, validates and commits
 * GroupUse     notes which memory a chunk has written, for the read-only variant
 * CrossCheck   tests that a copy writes what the running class does
 * </pre>
 */
package dev.hunch.internal.run.window;

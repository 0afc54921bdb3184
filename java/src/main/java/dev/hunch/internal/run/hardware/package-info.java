/**
 * Ordered loops under {@code hunch.htm=body}. Each chunk runs the body with no instrumentation in a
 * hardware transaction, and commits only in its turn. {@code native/model/ordered.pml} models that.
 *
 * <pre>
 * HardwareRounds     decides which rounds run in hardware, and which in software
 * HardwareJob        one round: threads claim chunks in order, and retry after aborts
 * ChunkTransaction   begins a transaction, runs one chunk, and ends it
 * Turn               the chunk that may commit
 * </pre>
 */
package dev.hunch.internal.run.hardware;

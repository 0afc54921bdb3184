/**
 * Rounds whose iterations are shown to be independent. Every thread runs the user's unchanged code,
 * in place.
 *
 * <p>Each thread gets one partition, the same from call to call, so that its data stays in that
 * thread's cache. The caller's partition comes first, and so runs in its turn and needs no saving.
 * If an iteration can throw or end the loop, a piece that runs ahead first saves the cells that it
 * will write. When such a piece throws, all threads stop, memory is restored to the first
 * unfinished piece, and the caller goes on alone. So the exception that the user sees is thrown on
 * the caller, in its turn.
 *
 * <pre>
 * PartitionRounds   decides whether a round is independent, and whether its saved cells fit
 * Partitions        the job: threads take pieces, run them, and stop together
 * Pieces            cuts a round into partitions, and those into pieces
 * UndoLog           saves and restores the cells that one thread's pieces write
 * </pre>
 */
package dev.hunch.internal.run.partition;

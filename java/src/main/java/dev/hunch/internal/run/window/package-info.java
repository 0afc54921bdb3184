/**
 * Rounds in which workers run a rewritten copy of a body ahead of the caller.
 *
 * <pre>
 * CopyRounds   plans each round of a call, and accounts for it
 * Claims       shares out the iterations: gaps for the caller, and chunks for the workers
 * CopyJob      what the workers do
 * Chunk        one range in one set of buffers, and its hand-off to the caller
 * Head         what the caller does: it alone commits, in the order of the loop
 * </pre>
 */
package dev.hunch.internal.run.window;

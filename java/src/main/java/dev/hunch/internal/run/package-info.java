/**
 * The ways to run one call.
 *
 * <p>An ordered loop is a {@link dev.hunch.internal.run.LoopRun}. It alternates, as the body's
 * governor says, between sequential slices on the caller and parallel episodes. An episode is a
 * round of partitions or of copies, or for a loop through views a window of chunks. Between
 * episodes no other thread is in the loop.
 */
package dev.hunch.internal.run;

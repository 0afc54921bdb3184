/**
 * The ways to run one call.
 *
 * <p>An ordered loop is a {@link dev.hunch.internal.run.LoopRun}. It alternates, as the body's
 * governor says, between sequential slices on the caller and parallel episodes. An episode is a
 * round of partitions for a plain body, and a window of chunks for one with a {@code Tx}. Between
 * episodes no other thread is in the loop.
 */
package dev.hunch.internal.run;

/**
 * The scheduler of ordered loops.
 *
 * <p>{@link dev.hunch.internal.loop.Engine} starts a {@link dev.hunch.internal.loop.LoopRun} for
 * each call. The run alternates, as the body's {@link dev.hunch.internal.loop.Governor} says,
 * between sequential slices on the caller and parallel episodes. An episode is one {@link
 * dev.hunch.internal.loop.Window} of chunks, shared with the threads of the {@link
 * dev.hunch.internal.loop.WorkerPool}. Between episodes no other thread is in the loop.
 */
package dev.hunch.internal.loop;

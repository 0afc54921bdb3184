/**
 * The scheduler of ordered loops.
 *
 * <p>{@link dev.hunch.internal.engine.Engine} starts a {@link
 * dev.hunch.internal.run.window.LoopRun} for each call. The run alternates, as the body's {@link
 * dev.hunch.internal.tuning.Governor} says, between sequential slices on the caller and parallel
 * episodes. An episode is one {@link dev.hunch.internal.run.window.Window} of chunks, shared with
 * the threads of the {@link dev.hunch.internal.threads.WorkerPool}. Between episodes no other
 * thread is in the loop.
 */
package dev.hunch.internal.run;

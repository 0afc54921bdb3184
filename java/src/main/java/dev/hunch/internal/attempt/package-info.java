/**
 * What a running body sees: its {@link dev.hunch.internal.attempt.Attempt}, and a {@link
 * dev.hunch.internal.attempt.View} of each array.
 *
 * <p>Nothing here is thread-safe unless it says so. An attempt, its views and its buffers belong to
 * one thread at a time, and the scheduler's volatile hand-offs publish them to the next.
 */
package dev.hunch.internal.attempt;

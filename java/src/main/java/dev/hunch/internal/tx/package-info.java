/**
 * What a running body sees: its {@link dev.hunch.internal.tx.Attempt}, a {@link
 * dev.hunch.internal.tx.View} of each array, and the buffers behind speculative views.
 *
 * <p>Nothing here is thread-safe unless it says so. An attempt, its views and its buffers belong to
 * one thread at a time, and the scheduler's volatile hand-offs publish them to the next.
 */
package dev.hunch.internal.tx;

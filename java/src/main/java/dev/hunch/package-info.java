/**
 * Thread-level speculation: runs a sequential loop on several cores and gives exactly the
 * sequential result. Start at {@link dev.hunch.Hunch}.
 *
 * <p>No argument may be null: one that is gets a {@link NullPointerException}.
 */
package dev.hunch;

/**
 * Thread-level speculation: runs a sequential loop on several cores and gives exactly the
 * sequential result. Start at {@link dev.hunch.Hunch}.
 */
package dev.hunch;

/**
 * Plain loops whose iterations are shown to be independent. Every thread runs the user's unchanged
 * code, in place.
 *
 * <p>A {@code PartitionRun} has each round checked, and hands it to {@code Partitions}. If an
 * iteration can throw or end the loop, work that runs before its turn first copies what it will
 * write into an {@code UndoLog}.
 */
package dev.hunch.internal.run.partition;

/**
 * The decisions that are made by measuring. None of them changes a loop's result.
 *
 * <p>The governor times a body both in order and in parallel, runs the faster way, and now and then
 * <i>probes</i> the other. Iterations of over half a millisecond cannot be probed briefly. So a
 * probe of them stops once it is a few chunks behind the loop in order, at most {@code
 * Governor.MOST_LAG}; a chunk notices that at a poll or as it opens pages. Even while the copy is
 * cold, the loop then runs in order for ten times as long as that lag.
 *
 * <p>A body gets its first copy once it has run for a tenth of a second, less a fifth of the time
 * that other loops took meanwhile.
 *
 * <p>A <i>rest</i> is the time before something that did not pay is tried again. <i>Warmth</i> is
 * how much the code that runs ahead has run, and so how likely it is to be compiled.
 *
 * <pre>
 * Governor        sequential or parallel; Meter gathers the timings
 * WarmUp          whether the JIT has had time to compile the code that runs ahead
 * ChunkSizer      the length of a chunk, from the ChunkCounts of each episode
 * GapSizer        the length of the caller's gaps between chunks
 * CopyThrottle    when a body may first be copied
 * VariantTimer    which of two ways to run a round is faster
 * RareWrites      which memory the read-only variant takes to be read-only
 * CheckSchedule   when a copy is cross-checked against the running class
 * ForkBudget      what the forks of a region may lose
 * ranges          which ranges the partitions of a round will own
 * </pre>
 */
package dev.hunch.internal.tuning;

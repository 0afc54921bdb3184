/**
 * Regions under {@code speculate}, in which the second block of an {@code inOrder} may run ahead on
 * another thread.
 *
 * <p>A strand notes each {@code inOrder} that it enters. Only when a thread is free does it offer
 * the oldest second block as a <i>fork</i>, which runs through views into a journal. At the
 * <i>join</i> the fork is validated and merged, or squashed and run again by its parent. While
 * nothing may fork, an {@code inOrder} is two calls and memory is not tracked. The outermost {@code
 * inOrder} is first tried in owned ranges, by {@code run.owned.OwnedHalves}.
 *
 * <p>The governor compares whole calls of a region. Within a call, each fork adds the work that it
 * saved to a {@code ForkBudget}, and takes off the time that its offer and its join cost. A debt
 * stops forks until a share of the passing time has paid it.
 *
 * <pre>
 * RegionRun        one call: decides whether anything may fork, and accounts for it
 * RootSupervisor   runs the caller's inOrder calls; SampledClock times them cheaply
 * Strand           runs one block on one thread, and forks and joins its children
 * PendingBlocks    the second blocks that a strand could still fork
 * Fork             one forked block, and its states
 * Forks            the job: the live forks, and the threads that take them
 * ForkCheck        says whether two blocks are safe to run side by side
 * ForkTiming       estimates what one fork has saved; JoinStats counts the joins
 * BlockKernels     prepares each block, and picks the code that runs it
 * </pre>
 */
package dev.hunch.internal.run.fork;

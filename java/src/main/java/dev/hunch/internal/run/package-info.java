/**
 * The ways to run one call.
 *
 * <p>An ordered loop is a {@link dev.hunch.internal.run.LoopRun}. It alternates, as the body's
 * governor says, between sequential <i>slices</i> on the caller and parallel <i>episodes</i>.
 * Between episodes no other thread is in the loop. That keeps stops, exceptions and barriers
 * simple: each ends the episode. An episode of a plain loop is a {@code Round}. Within an episode a
 * thread runs a <i>strip</i> of iterations between two checks of whether it should stop.
 *
 * <pre>
 * plain          a loop's course, with or without a Tx; each round goes to one of the next four
 * partition      independent iterations: the unchanged body, in place on every thread
 * window         dependent iterations: copies run ahead into buffers, and the caller commits
 * owned          writes that stay near the iteration: copies write their own ranges in place
 * hardware       hunch.htm=body: chunks in hardware transactions
 * views          a loop with a Tx, where only Hunch arrays are tracked
 * fork           speculate and inOrder
 * UnorderedRun   forRangeUnordered
 * CheckedRun     hunch.check, for a body with a Tx
 * </pre>
 */
package dev.hunch.internal.run;

/**
 * STAMP's bayes learns the structure of a Bayesian network by hill climbing. Four kinds of block
 * take a move from the queue, apply it, find the next move, and queue that.
 *
 * <p>The check counts the records again without the adtree: the network must be acyclic, the gains
 * must sum to the score, and no move may improve it.
 *
 * <p>Unlike STAMP, it allows at most 64 variables and 16 parents, keeps the score in fixed point,
 * builds the adtree untimed, and repeats its rounds until no move gains.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.bayes;

import org.jspecify.annotations.NullMarked;

/** STAMP's bayes: learning the structure of a Bayesian network by hill climbing. */
@NullMarked
package dev.hunch.bench.transactions.stamp.bayes;

import org.jspecify.annotations.NullMarked;

/**
 * Linked structures on a {@link dev.hunch.TxHeap}, each with a twin on a plain array. Twins have
 * the same algorithm and layout, so a plain one can inspect a snapshot of the other. They share no
 * accessor, since that would put a call into the baseline and hide the barriers from the
 * specialiser.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.container;

import org.jspecify.annotations.NullMarked;

/**
 * Linked structures on a {@link dev.hunch.TxHeap}, each with a sequential version on a plain array.
 * The two versions have the same algorithm and layout, so the plain one can inspect a snapshot of
 * the other. They share no accessor, since that would put a call into the baseline and hide the
 * transactional accesses from Hunch's specialiser.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.container;

import org.jspecify.annotations.NullMarked;

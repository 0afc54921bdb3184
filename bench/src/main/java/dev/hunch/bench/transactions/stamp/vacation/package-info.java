/**
 * STAMP's vacation is a travel reservation system, in which each client session is one block.
 *
 * <p>The check is that the trees are valid, items and customers agree on each booking, and the
 * totals match what the sessions reported.
 *
 * <p>Unlike STAMP, it uses AVL trees with the records inside the nodes, {@code -u} counts
 * reservations only, and a cancellation computes no bill.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.vacation;

import org.jspecify.annotations.NullMarked;

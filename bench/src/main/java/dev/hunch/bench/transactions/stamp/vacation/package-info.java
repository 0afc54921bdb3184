/** A travel agency's database, in which each client session is one transaction. */
@NullMarked
package dev.hunch.bench.transactions.stamp.vacation;

import org.jspecify.annotations.NullMarked;

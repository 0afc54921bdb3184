/** A travel agency's database, in which each client session is one transaction. */
@NullMarked
package dev.hunch.bench.stamp.vacation;

import org.jspecify.annotations.NullMarked;

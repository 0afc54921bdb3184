/** Network intrusion detection: packets are captured, reassembled and scanned. */
@NullMarked
package dev.hunch.bench.transactions.stamp.intruder;

import org.jspecify.annotations.NullMarked;

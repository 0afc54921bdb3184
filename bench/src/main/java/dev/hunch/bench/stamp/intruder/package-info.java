/** Network intrusion detection: packets are captured, reassembled and scanned. */
@NullMarked
package dev.hunch.bench.stamp.intruder;

import org.jspecify.annotations.NullMarked;

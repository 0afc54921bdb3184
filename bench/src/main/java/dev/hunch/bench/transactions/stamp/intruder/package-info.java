/**
 * STAMP's intruder reassembles network packets into flows, and scans them for attacks. Each packet
 * takes three blocks: one captures it, one adds it to its flow, and one takes a complete flow.
 *
 * <p>The check is that each flow is scanned once, with the right hash and verdict.
 *
 * <p>Unlike STAMP, it uses AVL trees, has attack signatures of its own, and makes no malformed
 * packets.
 */
@NullMarked
package dev.hunch.bench.transactions.stamp.intruder;

import org.jspecify.annotations.NullMarked;

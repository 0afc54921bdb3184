package dev.hunch.bench.transactions.stamp.intruder;

/** A flow that has been put back together. */
record Message(int flow, String text) {}
